"""mtsp compile"""

import itertools
from functools import partial
from typing import NoReturn

from mtsp.cli.terminal import progress_bar, tell
from mtsp.support.errors import InputError
from mtsp.support.files import cache_folder


def compile_solvers() -> None:
    """Compile the solvers now, so that no first run waits for that."""
    from mtsp.engine.precompile import compile_all, compile_here, uncompiled, usual_kernels

    if wanted := uncompiled(usual_kernels()):
        tell(f"Compiling the solvers into {cache_folder()}. This takes a minute or two, once.")
        done = itertools.count(1)
        with progress_bar() as draw:
            jobs = [partial(compile_here, kernels) for kernels in wanted]
            compile_all([*jobs, _open_every_lesson], lambda: draw(next(done) / (len(jobs) + 1), ""))
    tell("The solvers are compiled.")


def _open_every_lesson() -> None:
    """They call the solvers' steps one by one, which no run does."""
    from mtsp.teaching.course.visit import LESSONS, Visit

    for number in range(1, len(LESSONS) + 1):
        Visit(_no_plan).show({"lesson": str(number)})


def _no_plan(_words: object) -> NoReturn:
    raise InputError("There is no plan.")
