"""mtsp compile"""

import itertools

from mtsp.cli.terminal import progress_bar, tell
from mtsp.support.files import cache_folder


def compile_solvers() -> None:
    """Compile the solvers now, so that no first run waits for that."""
    from mtsp.engine.precompile import compile_all, uncompiled, usual_kernels

    if wanted := uncompiled(usual_kernels()):
        tell(f"Compiling the solvers into {cache_folder()}. This takes a minute or two, once.")
        done = itertools.count(1)
        with progress_bar() as draw:
            compile_all(wanted, lambda: draw(next(done) / len(wanted), ""))
    tell("The solvers are compiled.")
