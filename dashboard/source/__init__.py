"""Where a tab's problem comes from: pick, upload, check, correct and edit."""

from .details import show_details
from .picker import choose_problem
from .state import (
    choices,
    choose,
    complaint,
    current_problem,
    loaded_solution,
    needs_speed,
    place_names,
    rule_columns,
    set_depot,
    set_problem,
)

__all__ = [
    "choices",
    "choose",
    "choose_problem",
    "complaint",
    "current_problem",
    "loaded_solution",
    "needs_speed",
    "place_names",
    "rule_columns",
    "set_depot",
    "set_problem",
    "show_details",
]
