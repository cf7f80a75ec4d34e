"""What an experiment runs: every combination of instances, salesmen, settings and seeds."""

import difflib
import math
import tomllib
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

from mtsp.experiments.solvers import Declared, as_named, checked_solvers, program_of
from mtsp.io.read.options import READ_OPTIONS
from mtsp.model.problem import PROBLEM_OPTIONS
from mtsp.model.rules import RULE_OPTIONS
from mtsp.solvers.outside.declaration import OwnSolver
from mtsp.solvers.outside.programs import Program
from mtsp.solvers.registry import AUTO, as_saved, settings_of
from mtsp.solvers.settings import STOP_OPTIONS, Settings
from mtsp.support.errors import InputError, check_version, whole_number
from mtsp.support.options import Option

FORMAT_VERSION = 1
MOST_RUNS = 100_000

DEFAULT = Settings(algorithm="csa")
_STOP_RULES = tuple(option.name for option in STOP_OPTIONS)
_OF_THE_PROBLEM = (*PROBLEM_OPTIONS[1:], *RULE_OPTIONS, *READ_OPTIONS)
FILE_OPTIONS = tuple(option.name for option in _OF_THE_PROBLEM if option.kind is Path)


class Trial(NamedTuple):
    instance: str
    salesmen: int | None
    """None is the instance's own."""
    settings: Settings
    fields: Mapping[str, Any]
    """Its algorithm, and the settings that this takes from the design."""

    @property
    def problem_title(self) -> str:
        return self.instance if self.salesmen is None else f"{self.instance} m={self.salesmen}"


@dataclass(frozen=True)
class Design:
    """Build one with `from_table` or `from_toml`, which check it."""

    instances: tuple[str, ...]
    salesmen: tuple[int | None, ...]
    axes: Mapping[str, tuple[Any, ...]]
    """The algorithms, and the values of each of their settings. With none, each has its own default."""
    seeds: tuple[int, ...]
    stop: Mapping[str, Any]
    problem: Mapping[str, Any]
    """Further arguments of `mtsp.read`, for every instance."""
    problem_of: Mapping[str, Mapping[str, Any]]
    """By instance: arguments for it alone. Its own `salesmen` takes the place of the design's."""
    solvers: Declared = field(default_factory=dict)
    sets: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Those of the instances that have turned out to be sets, each with the names of its members."""
    crosses_all: bool = False
    """As in folders of format 1: hybrid too has runs for each value of CSA's settings."""

    @classmethod
    def from_toml(cls, data: bytes, filename: str) -> "Design":
        try:
            return cls.from_table(tomllib.loads(data.decode("utf-8-sig")))
        except (UnicodeDecodeError, tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(f"{filename} is not a plan in TOML: {error}.") from error
        except InputError as error:
            raise error.after(f"{filename}: ") from error

    @classmethod
    def from_table(cls, table: Mapping[str, Any], *, is_saved: bool = False) -> "Design":
        check_version(table.get("format_version", FORMAT_VERSION), FORMAT_VERSION)
        algorithms = _values(table, "algorithm", DEFAULT.algorithm)
        solvers = checked_solvers(table.get("solver", {}), algorithms)
        algorithms = tuple(as_named(name, solvers) for name in algorithms)
        algorithms = tuple(map(as_saved, algorithms)) if is_saved else algorithms
        # A folder of hybrid's runs has CSA's columns, left empty.
        with_columns = tuple(AUTO if name == "hybrid" else name for name in algorithms)
        own = settings_of(*with_columns)
        keys = (
            "instances",
            "salesmen",
            "algorithm",
            "solver",
            *own,
            "seeds",
            *_STOP_RULES,
            "problem",
            "problem_of",
            "format_version",
        )
        _refuse_unknown(table, keys)
        instances = _values(table, "instances", [])
        if not all(isinstance(name, str) for name in instances):
            raise InputError("instances must list names or files, in quotes.")
        salesmen = tuple(
            None if count is None else whole_number("The number of salesmen", count, 1)
            for count in _values(table, "salesmen", None)
        )
        axes = {"algorithm": algorithms} | {
            name: _axis(table, name, with_columns)
            for name, setting in own.items()
            if name in table or not (setting.default is None or setting.is_aim)
        }
        problem, problem_of = _problem_options(table.get("problem", {})), _own_options(table, instances)
        design = cls(
            instances, salesmen, axes, _seeds(table), _stop_rules(table), problem, problem_of, solvers
        )
        return design.with_sets({})

    def with_sets(self, sets: Mapping[str, Iterable[str]]) -> "Design":
        design = replace(self, sets={name: tuple(map(str, members)) for name, members in sets.items()})
        if len(design) > MOST_RUNS:
            raise InputError(f"The plan has {len(design):,} runs; the limit is {MOST_RUNS:,}.")
        members = Counter(member for name in self.instances for member in design.members(name))
        if twice := [name for name, count in members.items() if count > 1]:
            raise InputError(f"{twice[0]} is among the instances twice, by itself and in its set.")
        return design

    def allowed_to_run(self, folder: Path, programs: Mapping[str, Program] | None = None) -> "Design":
        """With the code that it names, unless that is among the `programs`. Never for an uploaded design."""

        def armed(name: str) -> str:
            return OwnSolver(name, (programs or {}).get(name) or program_of(name, self.solvers, folder))

        names = (armed(name) if isinstance(name, OwnSolver) else name for name in self.axes["algorithm"])
        return replace(self, axes={**self.axes, "algorithm": tuple(names)})

    def members(self, instance: str) -> tuple[str, ...]:
        return self.sets.get(instance, (instance,))

    def __len__(self) -> int:
        settings = sum(math.prod(map(len, self._axes_of(name).values())) for name in self.axes["algorithm"])
        return len(self.seeds) * len(self.problems) * settings

    @property
    def problems(self) -> list[tuple[str, int | None]]:
        """Each instance, with each of its numbers of salesmen."""
        own = {name: (one["salesmen"],) for name, one in self.problem_of.items() if "salesmen" in one}
        return [
            (member, count)
            for name in self.instances
            for count in own.get(name, self.salesmen)
            for member in self.members(name)
        ]

    @property
    def file_names(self) -> set[str]:
        """All that may be files: the instances, and such options as a team."""
        tables = (self.problem, *self.problem_of.values())
        return {*self.instances, *(table[key] for table in tables for key in table.keys() & FILE_OPTIONS)}

    def options_for(self, instance: str) -> dict[str, Any]:
        return {**self.problem, **self.problem_of.get(instance, {})}

    @property
    def entrants(self) -> list[dict[str, Any]]:
        """Each algorithm, with each combination of its settings."""
        return [
            dict(zip(axes, values, strict=True))
            for axes in map(self._axes_of, self.axes["algorithm"])
            for values in product(*axes.values())
        ]

    @cached_property
    def trials(self) -> tuple[Trial, ...]:
        """Seed after seed, so that an experiment that is cut short has treated all settings alike."""
        return tuple(
            Trial(instance, salesmen, Settings.among({"seed": seed, **fields, **self.stop}), fields)
            for seed, (instance, salesmen), fields in product(self.seeds, self.problems, self.entrants)
        )

    def _axes_of(self, algorithm: str) -> dict[str, tuple[Any, ...]]:
        own = settings_of(AUTO if self.crosses_all else algorithm)
        return {"algorithm": (algorithm,)} | {
            name: self.axes[name] or (own[name].default,) for name in own if name in self.axes
        }

    def as_table(self) -> dict[str, Any]:
        counted = self.seeds == tuple(range(1, len(self.seeds) + 1))
        return {
            "format_version": FORMAT_VERSION,
            "instances": list(self.instances),
            **({} if self.salesmen == (None,) else {"salesmen": list(self.salesmen)}),
            **{name: list(values) for name, values in self.axes.items() if values},
            "seeds": len(self.seeds) if counted else list(self.seeds),
            **self.stop,
            "problem": dict(self.problem),
            **({"problem_of": dict(self.problem_of)} if self.problem_of else {}),
            **({"solver": dict(self.solvers)} if self.solvers else {}),
        }

    def as_toml(self) -> str:
        table = {key: value for key, value in self.as_table().items() if value != {}}
        return tomli_w.dumps(
            table | {name: values[0] for name, values in self.axes.items() if len(values) == 1}
        )


def _refuse_unknown(table: Mapping[str, Any], known: tuple[str, ...]) -> None:
    for key in table:
        if key not in known:
            close = difflib.get_close_matches(key, known, 1)
            hint = f"Did you mean {close[0]}?" if close else f"The keys are {', '.join(known)}."
            raise InputError(f"The key {key!r} is unknown. {hint}")


def _values(table: Mapping[str, Any], key: str, default: object) -> tuple[Any, ...]:
    given = table.get(key, default)
    values = tuple(given) if isinstance(given, list | tuple) else (given,)
    if not values or any(isinstance(value, list | dict) for value in values):
        raise InputError(f"{key} needs a value, or a list of one or more.")
    if len(set(values)) < len(values):
        raise InputError(f"{key} lists a value twice.")
    return values


def _axis(table: Mapping[str, Any], name: str, algorithms: tuple[str, ...]) -> tuple[Any, ...]:
    declared = [own[name] for one in algorithms if name in (own := settings_of(one))]
    if name not in table and len({setting.default for setting in declared}) > 1:
        return ()
    values = _values(table, name, declared[0].default)
    for setting in declared:
        values = tuple(_checked(setting, value) for value in values)
    return values


def _checked(option: Option, value: Any) -> Any:
    if isinstance(value, bool) != (option.kind is bool):
        raise InputError(f"{option.name} cannot be {value!r}.")
    return option.checked(value)


def _seeds(table: Mapping[str, Any]) -> tuple[int, ...]:
    if isinstance(table.get("seeds"), list | tuple):
        return tuple(whole_number("A seed", seed, 0) for seed in _values(table, "seeds", 1))
    return tuple(range(1, whole_number("The number of seeds", table.get("seeds", 1), 1, MOST_RUNS) + 1))


def _stop_rules(table: Mapping[str, Any]) -> dict[str, Any]:
    rules = {rule.name: _checked(rule, table[rule.name]) for rule in STOP_OPTIONS if rule.name in table}
    rules = {name: value for name, value in rules.items() if value is not False}
    if not rules:
        raise InputError("A plan needs a stop rule: iterations, time_limit, stagnation or until_exhausted.")
    return rules


def _own_options(table: Mapping[str, Any], instances: tuple[str, ...]) -> dict[str, dict[str, Any]]:
    tables = table.get("problem_of", {})
    if not (isinstance(tables, dict) and all(name in instances for name in tables)):
        raise InputError('problem_of needs one of the instances, in quotes, as in [problem_of."stops.csv"].')
    return {
        name: _problem_options(own, f'problem_of."{name}"', salesmen=(int,)) for name, own in tables.items()
    }


def _problem_options(options: object, title: str = "problem", **more: tuple[type, ...]) -> dict[str, Any]:
    if not isinstance(options, dict):
        raise InputError(f"{title} must be a table, written [{title}].")
    in_toml: dict[type, tuple[type, ...]] = {float: (int, float), Path: (str,), list: (str, list)}
    kinds = {option.name: in_toml.get(option.kind, (option.kind,)) for option in _OF_THE_PROBLEM}
    kinds |= {"depot": (str, int), "capacity": (str, int, float)} | more
    del kinds["allow_unserved"]  # Lengths for different stops cannot be compared.
    _refuse_unknown(options, tuple(kinds))
    for key, value in options.items():
        if type(value) not in kinds[key]:
            raise InputError(f"{key} under [{title}] cannot be {value!r}.")
    return options
