"""How long a dispatcher waits on a day with every rule, in CPU seconds.

python -m benchmarks.moves [STOPS ...]
"""

import argparse
import time
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

import mtsp
from benchmarks.whole_days import day_with_every_rule
from mtsp.model.from_now import from_now
from mtsp.planning.moves import best_places, moves_of
from mtsp.planning.under_way import at_time, taken_out

NOW = 10.5 * 60


def _report(what: str, calls: Iterable[Callable[[], object]]) -> None:
    seconds = []
    for call in calls:
        began = time.process_time()
        call()
        seconds.append(time.process_time() - began)
    print(f"  {what}: {np.median(seconds):.2f} s, at worst {max(seconds):.2f} s", flush=True)


def _measure(stops: int) -> None:
    day = day_with_every_rule(stops)
    new, some = range(3, 203, 20), range(1, 211, 21)  # No new one is in a pair, and two of the others are.
    plan = mtsp.solve(day.replace(bases=new), iterations=20, workers=1).solution
    under_way = from_now(plan, day, NOW)
    offers = sum(len(best_places(under_way, stop)) for stop in new)
    print(f"{stops:,} stops and {day.salesmen} salesmen; ten new orders are offered {offers} places")
    _report("The best places for a new order", (partial(best_places, under_way, stop) for stop in new))
    _report("A stop's moves, before the day begins", (partial(moves_of, plan, stop) for stop in some))
    _report("Setting the clock", [partial(at_time, plan, NOW)])
    _report("Taking a salesman out", (partial(taken_out, under_way, salesman) for salesman in range(2)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stops", nargs="*", type=int, default=[500, 2000])
    for stops in parser.parse_args().stops:
        _measure(stops)


if __name__ == "__main__":
    main()
