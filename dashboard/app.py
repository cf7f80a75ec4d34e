"""For `streamlit run dashboard/app.py` in a checkout."""

from mtsp_dashboard.app import main
from mtsp_dashboard.server import forbid_address_lookups

forbid_address_lookups()
main()
