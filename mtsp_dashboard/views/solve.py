"""The Solve page."""

import numpy as np

from mtsp import Problem
from mtsp.plots import route_figure
from mtsp_dashboard.chart import live_chart

live_chart(route_figure(Problem.from_coordinates(np.random.default_rng(0).random((20, 2)))), "routes")
