import csv
from pathlib import Path

from mtsp.io.datasets.catalogue import SAMPLES

PLAN = """
instances = ["stops.csv"]
salesmen = [3, 5]
algorithm = ["csa"]
population = [20, 50]
theta = [0.1, 0.2]
seeds = 3
iterations = 15
"""


def write_plan(folder, text=PLAN):
    (folder / "stops.csv").write_bytes((SAMPLES / "clustered100.csv").read_bytes())
    (folder / "plan.toml").write_text(text)
    return folder / "plan.toml"


def rows_in(folder, but="seconds"):
    table = Path(folder) / "runs.csv"
    lines = table.read_text().splitlines() if table.exists() else []
    return [{name: cell for name, cell in row.items() if name != but} for row in csv.DictReader(lines)]
