"""mtsp instances"""

from itertools import groupby

_HEADINGS = {
    "paper": "The paper's",
    "minmax": "Min-max benchmarks (NAME_M, such as lin318_5, also sets m)",
    "tsplib": "TSPLIB",
    "atsp": "TSPLIB, with one-way distances",
}


def instances() -> None:
    """List the samples and the public instances, which other commands take by name."""
    from rich.console import Console
    from rich.padding import Padding
    from rich.table import Column, Table

    from mtsp.io import datasets
    from mtsp.io.datasets.random_sets import FAMILIES

    console = Console(highlight=False)
    table = Table("Sample", Column("Places", justify="right"), Column("m", justify="right"), "", box=None)
    for sample in datasets.samples():
        table.add_row(sample.name, f"{sample.size:,}", str(sample.salesmen), sample.description)
    console.print(table)
    console.print("\nThese are downloaded on first use, unless the folder that MTSP_DATA names has them.")
    for collection, entries in groupby(datasets.public_instances(), lambda entry: entry.collection):
        console.print(f"\n[bold]{_HEADINGS[collection]}")
        console.print(Padding(" ".join(entry.name for entry in entries), (0, 1)))
    console.print("\n[bold]Random sets, for experiments with M salesmen")
    for name, family in FAMILIES.items():
        console.print(
            Padding(f"random-{name}N_M: {family.instances} instances of {family.description}", (0, 1))
        )
