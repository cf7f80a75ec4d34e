"""The Paper page."""

from mtsp_dashboard.lab.paper import show_page

show_page()
