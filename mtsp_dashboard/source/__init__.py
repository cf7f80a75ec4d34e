"""Where a tab's problem comes from: pick, upload, check, correct and edit."""

from mtsp_dashboard.source.details import show_details
from mtsp_dashboard.source.picker import choose_problem
from mtsp_dashboard.source.state import current_problem, loaded_solution, set_depot, set_problem

__all__ = ["choose_problem", "current_problem", "loaded_solution", "set_depot", "set_problem", "show_details"]
