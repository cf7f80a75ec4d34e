"""The rules of real crews: one module a rule, with its check, its words and its saved form."""

from mtsp.model.rules.assignment import Assigned
from mtsp.model.rules.bases import SpareBases
from mtsp.model.rules.breaks import BreakTime, BreakWindow
from mtsp.model.rules.limits import MaxDistance, MaxDuration, MaxTripDistance
from mtsp.model.rules.loads import Loads, Pickups, SharedCapacity
from mtsp.model.rules.max_stops import MaxStops
from mtsp.model.rules.open_routes import OpenRoutes
from mtsp.model.rules.pairs import Pairs
from mtsp.model.rules.past import PastAndLocks
from mtsp.model.rules.reloads import Reloads, ReloadTime
from mtsp.model.rules.rule import Rule
from mtsp.model.rules.service import Service
from mtsp.model.rules.shift import Shift, StartTime
from mtsp.model.rules.skills import Needs
from mtsp.model.rules.speed import Speed
from mtsp.model.rules.team import Team
from mtsp.model.rules.unserved import AllowUnserved, Priorities
from mtsp.model.rules.windows import SeveralWindows, Windows

# Each is checked after those before it, and may rely on their plain form.
RULES: tuple[Rule, ...] = (
    Speed(),
    Service(),
    OpenRoutes(),
    Team(),
    SpareBases(),
    PastAndLocks(),
    MaxStops(),
    Assigned(),
    Needs(),
    Pairs(),
    Loads(),
    Pickups(),
    SharedCapacity(),
    Reloads(),
    ReloadTime(),
    Windows(),
    Shift(),
    BreakWindow(),
    BreakTime(),
    StartTime(),
    MaxDistance(),
    MaxTripDistance(),
    MaxDuration(),
    AllowUnserved(),
    Priorities(),
)
"""Each is a field of the Problem."""
ALL_RULES = (*RULES, SeveralWindows())
RULE_OPTIONS = tuple(rule.option for rule in RULES if rule.is_option)
