"""The Operators page."""

from mtsp_dashboard.teaching.page import show_page

show_page()
