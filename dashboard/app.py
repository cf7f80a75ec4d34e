"""For `streamlit run dashboard/app.py` in a checkout."""

from mtsp_dashboard.app import main

main()
