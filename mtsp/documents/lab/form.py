"""From the Experiments page's form, and the problem beside it, to an experiment."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from mtsp.documents.entrants import able_algorithms
from mtsp.experiments.design import DEFAULT, Design
from mtsp.experiments.execute import Experiment
from mtsp.experiments.instances import as_instance, instance_among
from mtsp.io.read.options import File
from mtsp.model.problem import Problem
from mtsp.solvers.registry import settings_of
from mtsp.support.errors import InputError

RANGES = {"population": (5, 10, 20, 50, 100, 200, 500), "theta": (0.05, 0.1, 0.2, 0.3, 0.5, 0.8)}
FIRST_FORM: Mapping[str, Any] = {
    "population": [10, 50],
    "theta": [0.1, 0.3],
    "seeds": 6,
    "time_limit": 0.5,
    "algorithm": ["csa"],
    "instances": [],
    "salesmen": [],
}
"""Any other setting of an algorithm may be added, with a list of values as they were typed."""

_as_instance = lru_cache(1)(as_instance)
_by_name = lru_cache(8)(lambda name: instance_among({}, name, {}))


class Proposal(NamedTuple):
    experiment: Experiment
    files: dict[str, bytes]


def propose(form: Mapping[str, Any], problem: Problem, source: str | File | None) -> Proposal:
    """What was chosen for `problem` holds for it alone, but for m. A day keeps its own m too."""
    if not form["algorithm"]:
        raise InputError("Choose at least one algorithm.")
    first = _as_instance(problem, source)
    others = {name: _by_name(name) for name in form["instances"] if name != first.name}
    algorithms = list(form["algorithm"])
    for one in (problem, *others.values()):
        able = able_algorithms(one)
        if not set(able) & set(algorithms):
            algorithms += able[:1]
    own = {name: {"salesmen": one.salesmen} for name, one in others.items() if one.rules}
    table = {
        "instances": [first.name, *others],
        "salesmen": list(dict.fromkeys([problem.salesmen, *form["salesmen"]])),
        "algorithm": algorithms,
        "seeds": form["seeds"],
        "time_limit": form["time_limit"],
        "problem_of": own | ({first.name: first.options} if first.options else {}),
    }
    for name, setting in settings_of(*form["algorithm"]).items():
        if name in RANGES:
            low, high = form[name]
            table[name] = [
                step for step in RANGES[name] if low <= step <= high or step == getattr(DEFAULT, name)
            ]
        elif form.get(name):
            table[name] = [_typed(setting.kind, value) for value in form[name]]
    return Proposal(Experiment(Design.from_table(table), {first.name: problem, **others}), first.files)


def _typed(kind: type, value: Any) -> Any:
    with suppress(ValueError):
        return kind(value)
    return value  # The design says what is wrong with it.
