"""The hardware and the versions that a result was computed with."""

import platform
import re
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from mtsp.support.cores import available_cores

Machine = dict[str, str | int]


@cache
def this_machine() -> Machine:
    return {
        "processor": _processor(),
        "cores": available_cores(),
        "system": f"{platform.system()} {platform.machine()}",
        "python": platform.python_version(),
        **{package: version_of(package) for package in ("mtsp", "numba", "numpy", "scipy")},
    }


def describe(machine: Machine) -> str:
    form = "{processor}, {cores} cores, {system}; Python {python}, mtsp {mtsp}, numba {numba}"
    return form.format_map(machine)


@cache
def version_of(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "unknown"


def _processor() -> str:
    with suppress(OSError):
        if found := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            return found[1]
    return platform.processor() or "unknown processor"
