"""The Timeline tab."""

import math

import streamlit as st

from mtsp import InputError, Solution
from mtsp.model import clock
from mtsp.plots.routes import styles_by_bearing
from mtsp.plots.timeline import MOST_ROUTES, MOST_STOPS, timeline_figure

from ..chart import live_chart
from ..text import message
from .rules import start_time_for


def show_timeline(solution: Solution, limit: float | None) -> None:
    problem, start_time = solution.problem, start_time_for(solution.problem)
    if len(problem.crew.stops) > MOST_STOPS or problem.salesmen > MOST_ROUTES:
        st.caption(f"The timeline is drawn for up to {MOST_STOPS:,} stops and {MOST_ROUTES} salesmen.")
        return
    if math.isinf(solution.max):
        st.caption("These routes need a leg that cannot be driven.")
        return
    try:
        figure = timeline_figure(solution, start_time, styles=styles_by_bearing(solution), limit=limit)
    except InputError as error:
        st.caption(message(error))
        return
    row = 40 if problem.salesmen <= 12 else 22
    live_chart(figure, "timeline", height=80 + row * problem.salesmen, description="Each salesman's day")
    if start_time is None:
        needed = "a start time" if clock.has_clock(problem) else "a speed and a start time"
        st.caption(f"For times of day, give {needed} under **Crew rules**.")
