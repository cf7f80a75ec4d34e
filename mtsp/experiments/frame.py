"""An experiment's runs as a DataFrame."""

import pandas as pd

from mtsp.experiments.comparison import label_of
from mtsp.experiments.results import MEASURES, Results
from mtsp.solvers.registry import settings_of

_NOT_RUN = "It has not been run."


def runs_frame(results: Results) -> pd.DataFrame:
    """A row for every run of the design. One without routes has no figures, and an `error` that says why."""
    design, rows = results.design, []
    set_of = {member: name for name, members in design.sets.items() for member in members}
    # The folders of earlier releases say an instance's own m only in its runs.
    own_salesmen = {design.trials[run][:2]: one.salesmen for run, one in results.records.items()}
    own_salesmen |= {(name, None): count for name, count in results.salesmen.items()}
    for run, (instance, salesmen, settings, fields) in enumerate(design.trials):
        record, group, own = results.records.get(run), set_of.get(instance), settings_of(settings.algorithm)
        count = salesmen or own_salesmen.get((instance, None), 0)
        telling = [
            name
            for name in own
            if name in fields and (len(design.axes[name]) > 1 or fields[name] != own[name].default)
        ]
        rows.append(
            {"set": group, "instance": instance, "salesmen": count}
            | {"solver": label_of(fields, ["algorithm", *telling])}
            | {name: fields.get(name) for name in design.axes}
            | {"algorithm": str(settings.algorithm), "seed": settings.seed}
            | {name: record and getattr(record, name) for name in MEASURES}
            | {"error": None if record else str(results.failures.get(run, _NOT_RUN))}
            | {"published": results.published.get((instance, count))}
            | {"set_published": results.published.get((group or "", count))}
            | {"set_size": group and len(design.sets[group]), "routes": record and record.routes}
            | ({"trips": record.trips} if record and record.trips else {})
        )
    figures = ("max", "total", "seconds", "lower_bound", "published", "set_published")
    frame = pd.DataFrame(rows).astype(
        dict.fromkeys(figures, float) | {"iterations": "Int64", "set_size": "Int64"}
    )
    return frame if design.sets else frame.drop(columns=["set", "set_published", "set_size"])
