"""Runs the tests on the oldest version of each library that pyproject.toml allows. It is not part of CI.

python3 -m tests.floors [arguments of pytest]
"""

import os
import re
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).parents[1]


def main():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    wanted = (*project["dependencies"], *project["optional-dependencies"]["dask"])
    floors = [re.sub(r">=([\d.]+).*", r"==\1", requirement) for requirement in wanted]
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        python = Path(folder, "Scripts" if os.name == "nt" else "bin", "python")
        environment = {**os.environ, "MTSP_CACHE": str(Path(folder, "cache")), "NUMBA_BOUNDSCHECK": "1"}
        for arguments in (
            ("pip", "install", "--quiet", "--editable", ".[test]", *floors),
            ("mtsp.cli", "compile"),
            ("pytest", "-n", "2", *sys.argv[1:]),
        ):
            if code := subprocess.call([python, "-m", *arguments], cwd=ROOT, env=environment):
                return code
    return 0


if __name__ == "__main__":
    sys.exit(main())
