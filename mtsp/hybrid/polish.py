"""Lin-Kernighan on each route in turn."""

from mtsp.hybrid.lin_kernighan import SIZE, Path, shorten
from mtsp.hybrid.routes import Routes, is_claimed, join, recount
from mtsp.hybrid.world import World, start_of
from mtsp.jit import Words, kernel


@kernel
def polish(world: World, routes: Routes, path: Path, work_a_stop: float, rng: Words) -> None:
    for route in range(len(routes.length)):
        if not is_claimed(world, routes, route):
            continue
        size = routes.visits[route] + 2
        node = start_of(world, route)
        for k in range(size):
            path.nodes[k], node = node, routes.succ[node]
        path.counts[SIZE] = size
        shorten(world, path, 1 + int(work_a_stop * (size - 2)), rng)
        for k in range(size - 1):
            join(world, routes, path.nodes[k], path.nodes[k + 1])
        recount(world, routes, route)
