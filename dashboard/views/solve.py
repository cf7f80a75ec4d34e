"""The Solve page."""

from mtsp_dashboard.solve.page import show_page

show_page()
