"""The Experiments page."""

from mtsp_dashboard.lab.experiments import show_page

show_page()
