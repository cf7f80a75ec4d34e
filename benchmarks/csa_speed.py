"""CSA's iterations a second, on one core and on two: `python -m benchmarks.csa_speed`."""

from statistics import median

import mtsp
from mtsp.experiments.machine import describe, this_machine

# The iterations that each run makes: about a second's worth.
CASES = {("mtsp51", 3): 1500, ("mtsp100", 3): 600, ("mtsp150", 5): 400, ("mtsp150", 10): 300}
SEEDS = range(1, 6)


def main() -> None:
    print(describe(this_machine()), end="\n\n")
    print("| Instance | m | One core | Two cores | Ratio |\n|---|---|---|---|---|")
    for (name, salesmen), iterations in CASES.items():
        problem, speeds = mtsp.read(name, salesmen=salesmen), []
        for seed in SEEDS:
            one, two = (
                mtsp.solve(problem, algorithm="csa", iterations=iterations, seed=seed, workers=workers)
                for workers in (1, 2)
            )
            assert one.solution.routes == two.solution.routes
            speeds.append(
                (one.iterations / one.seconds, two.iterations / two.seconds, one.seconds / two.seconds)
            )
        alone, together, ratio = map(median, zip(*speeds, strict=True))
        print(f"| {name} | {salesmen} | {alone:,.0f} | {together:,.0f} | {ratio:.2f} |", flush=True)


if __name__ == "__main__":
    main()
