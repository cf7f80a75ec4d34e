"""Where a tab's problem comes from: pick, upload, check, correct and edit."""

from mtsp_dashboard.source.details import show_details
from mtsp_dashboard.source.picker import choose_problem
from mtsp_dashboard.source.state import (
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
