"""What a user installs works outside the checkout. No index is asked: it borrows our libraries."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
import zipfile
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.driver import SolvePage, serving
from tests.browser.tiles import check_that_tiles_come_from_there_only_once_the_street_map_is_on, serving_tiles

ROOT = Path(__file__).parents[2]


def run(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_every_library_that_is_imported_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    wanted = (*project["dependencies"], *project["optional-dependencies"]["dask"])
    declared = {re.match(r"[\w-]+", requirement)[0] for requirement in wanted}
    imported = set()
    for path in (*ROOT.glob("mtsp/**/*.py"), *ROOT.glob("dashboard/**/*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    homes = packages_distributions()
    outside = imported - sys.stdlib_module_names - {"mtsp", "mtsp_dashboard"}
    assert {homes[name][0].lower().replace("_", "-") for name in outside} <= declared


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """A repository of what git would take from the working tree."""
    if not (ROOT / ".git").exists():
        pytest.skip("needs a git checkout")
    folder = tmp_path_factory.mktemp("clone")
    for name in run("git", "ls-files", "-z", "-co", "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false")
    for arguments in (["init"], ["add", "."], ["commit", "-m", "Test"]):
        run(*git, *arguments, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def home(clone, tmp_path_factory):
    """A new environment, after `pip install git+file://...`."""
    folder = tmp_path_factory.mktemp("home")
    venv.create(folder, symlinks=os.name != "nt")
    # Python follows no .pth file in a folder that a .pth file names, so the editable mtsp stays out.
    (place_in(folder, "purelib") / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    offline = ("--no-index", "--no-deps", "--no-build-isolation", "--ignore-installed", "--no-compile")
    python = place_in(folder, "scripts") / "python"
    run(python, "-m", "pip", "--isolated", "install", *offline, f"git+{clone.as_uri()}", cwd=folder)
    return folder


def place_in(home, kind):
    return Path(sysconfig.get_path(kind, "venv", {"base": home}))


def test_the_wheel_and_an_install_from_git_are_the_same_and_work_with_a_tile_server(
    clone, home, browser, monkeypatch
):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.delenv("MTSP_DATA", raising=False)
    packages, scripts = place_in(home, "purelib"), place_in(home, "scripts")
    run(sys.executable, "-m", "build", "--no-isolation", cwd=clone)  # From the sdist, as a release would.
    with zipfile.ZipFile(next(clone.glob("dist/*.whl"))) as wheel:
        built = {name: wheel.read(name) for name in wheel.namelist() if ".dist-info/" not in name}
    installed = {
        path.relative_to(packages).as_posix(): path.read_bytes()
        for path in packages.glob("mtsp*/**/*")
        if path.is_file() and ".dist-info" not in str(path)
    }
    assert built == installed
    assert {name.partition("/")[0] for name in built} == {"mtsp", "mtsp_dashboard"}
    homes = {"mtsp": "mtsp", "dashboard": "mtsp_dashboard", "sample_instances": "mtsp/sample_instances"}
    homes[".streamlit"] = "mtsp_dashboard/look"
    tracked = (name.partition("/") for name in run("git", "ls-files", *homes, cwd=clone).split())
    assert {f"{homes[folder]}/{name}" for folder, _, name in tracked} == set(built)

    assert str(packages) in run(scripts / "python", "-c", "import mtsp; print(mtsp.__file__)", cwd=home)
    solve = ("solve", "figure1", "--algorithm", "tcx", "--iterations", 2)
    solved = json.loads(run(scripts / "mtsp", *solve, "--json", cwd=home))
    assert sorted(stop for route in solved["routes"] for stop in route) == list(range(1, 11))

    monkeypatch.setattr(sys, "executable", str(scripts / "python"))
    with (
        serving_tiles() as tiles,
        serving(home, "--tiles", tiles.url + "/{z}/{y}/{x}.png") as server,
        browser.new_context(base_url=server.url) as context,
    ):
        page = SolvePage(context.new_page())
        expect(page.button("run")).to_have_css("background-color", "rgb(0, 103, 163)")
        page.set("Iteration limit", 2)
        page.press("run", until="iteration limit")
        check_that_tiles_come_from_there_only_once_the_street_map_is_on(page, tiles)
    assert "Traceback" not in server.log.read_text()
