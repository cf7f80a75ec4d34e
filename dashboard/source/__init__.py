"""Where a tab's problem comes from: pick, upload, check, correct and edit."""

from .details import show_details
from .picker import choose_problem
from .state import current_problem, loaded_solution, set_depot, set_problem

__all__ = ["choose_problem", "current_problem", "loaded_solution", "set_depot", "set_problem", "show_details"]
