"""What an experiment runs: every combination of instances, salesmen, settings and seeds."""

import difflib
import json
import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from mtsp.errors import InputError, whole_number
from mtsp.settings import Settings

FORMAT_VERSION = 1
MOST_RUNS = 100_000

DEFAULT = Settings(algorithm="csa")
AXES = ("algorithm", "population", "theta", "mutation", "neighbours", "local_search")
STOP_RULES = ("iterations", "time_limit", "stagnation", "until_exhausted")
_KEYS = ("instances", "salesmen", *AXES, "seeds", *STOP_RULES, "problem", "format_version")
FILE_OPTIONS = ("coordinates", "team")
_NUMBER = (int, float)
# Of `mtsp.read`. Its options for reading a file are text, unless they are here.
_PROBLEM_KINDS: dict[str, tuple[type, ...]] = {
    "depot": (str, int),
    "allow_idle": (bool,),
    "rounding": (str,),
    "speed": _NUMBER,
    "service": _NUMBER,
    "open_routes": (bool,),
    "team": (str,),
    "max_stops": (int,),
    "header_row": (int,),
}


class Trial(NamedTuple):
    instance: str
    salesmen: int | None
    """None is the instance's own."""
    settings: Settings


@dataclass(frozen=True)
class Plan:
    """Build one with `from_table` or `from_toml`, which check it."""

    instances: tuple[str, ...]
    salesmen: tuple[int | None, ...]
    axes: Mapping[str, tuple[Any, ...]]
    """The values of each of AXES."""
    seeds: tuple[int, ...]
    stop: Mapping[str, Any]
    problem: Mapping[str, Any]
    """Further arguments of `mtsp.read`, for every instance."""

    @classmethod
    def from_toml(cls, data: bytes, filename: str) -> "Plan":
        try:
            return cls.from_table(tomllib.loads(data.decode("utf-8-sig")))
        except (UnicodeDecodeError, tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(f"{filename} is not a plan in TOML: {error}.") from error
        except InputError as error:
            raise InputError(f"{filename}: {error}") from error

    @classmethod
    def from_table(cls, table: Mapping[str, Any]) -> "Plan":
        check_version(table.get("format_version", FORMAT_VERSION))
        _refuse_unknown(table, _KEYS)
        instances = _values(table, "instances", [])
        if not all(isinstance(name, str) for name in instances):
            raise InputError("instances must list names or files, in quotes.")
        salesmen = tuple(
            None if count is None else whole_number("The number of salesmen", count, 1)
            for count in _values(table, "salesmen", None)
        )
        axes = {name: _values(table, name, getattr(DEFAULT, name)) for name in AXES}
        for name, values in axes.items():
            for value in values:
                _check_setting(name, value)
        axes["theta"] = tuple(map(float, axes["theta"]))
        plan = cls(instances, salesmen, axes, _seeds(table), _stop_rules(table), _problem_options(table))
        if len(plan) > MOST_RUNS:
            raise InputError(f"The plan has {len(plan):,} runs; the limit is {MOST_RUNS:,}.")
        return plan

    def __len__(self) -> int:
        return math.prod(map(len, (self.seeds, self.instances, self.salesmen, *self.axes.values())))

    @cached_property
    def trials(self) -> tuple[Trial, ...]:
        """Seed after seed, so that an experiment that is cut short has treated all settings alike."""
        combinations = product(self.seeds, self.instances, self.salesmen, *self.axes.values())
        return tuple(
            Trial(
                instance, salesmen, Settings(seed=seed, **dict(zip(AXES, values, strict=True)), **self.stop)
            )
            for seed, instance, salesmen, *values in combinations
        )

    def as_table(self) -> dict[str, Any]:
        counted = self.seeds == tuple(range(1, len(self.seeds) + 1))
        return {
            "format_version": FORMAT_VERSION,
            "instances": list(self.instances),
            **({} if self.salesmen == (None,) else {"salesmen": list(self.salesmen)}),
            **{name: list(values) for name, values in self.axes.items()},
            "seeds": len(self.seeds) if counted else list(self.seeds),
            **self.stop,
            "problem": dict(self.problem),
        }

    def as_toml(self) -> str:
        def lines(table: Mapping[str, Any]) -> str:
            # These values are spelled alike in JSON and in TOML, but for DEL.
            text = "".join(
                f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in table.items()
            )
            return text.replace("\x7f", "\\u007f")

        table = self.as_table()
        problem = table.pop("problem")
        return lines(table) + (f"\n[problem]\n{lines(problem)}" if problem else "")


def check_version(version: object) -> None:
    if whole_number("format_version", version, 1) > FORMAT_VERSION:
        raise InputError(
            f"It has format {version}, from a newer mtsp; this one reads format {FORMAT_VERSION}."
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
    if not values or any(isinstance(value, list | dict | bool) for value in values):
        raise InputError(f"{key} needs a value, or a list of one or more.")
    if len(set(values)) < len(values):
        raise InputError(f"{key} lists a value twice.")
    return values


def _check_setting(name: str, value: Any) -> None:
    if isinstance(value, bool) != (name == "until_exhausted"):
        raise InputError(f"{name} cannot be {value!r}.")
    Settings(**{name: value})


def _seeds(table: Mapping[str, Any]) -> tuple[int, ...]:
    if isinstance(table.get("seeds"), list | tuple):
        return tuple(whole_number("A seed", seed, 0) for seed in _values(table, "seeds", 1))
    return tuple(range(1, whole_number("The number of seeds", table.get("seeds", 1), 1, MOST_RUNS) + 1))


def _stop_rules(table: Mapping[str, Any]) -> dict[str, Any]:
    rules = {name: table[name] for name in STOP_RULES if name in table}
    for name, value in rules.items():
        _check_setting(name, value)
    rules = {name: value for name, value in rules.items() if value is not False}
    if not rules:
        raise InputError("A plan needs a stop rule: iterations, time_limit, stagnation or until_exhausted.")
    return rules


def _problem_options(table: Mapping[str, Any]) -> dict[str, Any]:
    from mtsp.formats.options import ReadOptions

    options = table.get("problem", {})
    if not isinstance(options, dict):
        raise InputError("problem must be a table, written [problem].")
    kinds = {field.name: (str,) for field in fields(ReadOptions)} | _PROBLEM_KINDS
    _refuse_unknown(options, tuple(kinds))
    for key, value in options.items():
        if type(value) not in kinds[key]:
            raise InputError(f"{key} under [problem] cannot be {value!r}.")
    return options
