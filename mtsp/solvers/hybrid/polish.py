"""Lin-Kernighan on each route in turn."""

from mtsp.kernels.compiler import rolled_kernel
from mtsp.solvers.hybrid.data import SearchData, start_of
from mtsp.solvers.hybrid.lin_kernighan import SIZE, Path, shorten
from mtsp.solvers.hybrid.routes import Routes, is_claimed, join, recount
from mtsp.support.arrays import Words


@rolled_kernel
def polish(data: SearchData, routes: Routes, path: Path, work_a_stop: float, rng: Words) -> None:
    for route in range(len(routes.length)):
        if not is_claimed(data, routes, route):
            continue
        size = routes.visits[route] + 2
        node = start_of(data, route)
        for k in range(size):
            path.nodes[k], node = node, routes.succ[node]
        path.counts[SIZE] = size
        shorten(data, path, 1 + int(work_a_stop * (size - 2)), rng)
        for k in range(size - 1):
            join(data, routes, path.nodes[k], path.nodes[k + 1])
        recount(data, routes, route)
