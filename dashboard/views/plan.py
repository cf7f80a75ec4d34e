"""The Plan page."""

from mtsp_dashboard.plan.page import show_page

show_page()
