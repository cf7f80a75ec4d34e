"""Sets up .venv, with nothing but Python, and runs the dashboard or the tests.

python3 bootstrap.py dashboard [options of `mtsp dashboard`]
python3 bootstrap.py test [arguments of pytest]
python3 bootstrap.py install      (only the set-up, the development tools included)
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST, NEWEST_PINNED = (3, 11), (3, 13)
WITH_TOOLS = ".[test]"
# The first has no windows of its own, and so loads a page sooner.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")


def run(*command: object, **environment: str) -> int:
    """Run a command in the checkout. Ctrl-C reaches it too, and it may end in its own way."""
    with subprocess.Popen(list(map(str, command)), cwd=ROOT, env={**os.environ, **environment}) as child:
        signal.signal(signal.SIGTERM, lambda *_: child.terminate())
        try:
            return child.wait()
        except KeyboardInterrupt:
            sys.exit(child.wait())


def works(*command: object) -> bool:
    try:
        return not subprocess.run(
            [str(part) for part in command], capture_output=True, check=False
        ).returncode
    except OSError:
        return False


def install(target: str) -> None:
    """Install `target` into .venv, unless it is there and nothing that decides its content has changed."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    digest, stamp = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest(), VENV / "installed.txt"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() in (digest + target, digest + WITH_TOOLS):
        return
    print("Setting up .venv. This takes a few minutes, once.", flush=True)
    if not works(PYTHON, "-m", "pip", "--version") and run(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit("Could not make .venv. On Debian and Ubuntu, install python3-venv first.")
    # The pinned versions may have no wheels for a later Python.
    pins = ["--constraint", "constraints.txt"] if sys.version_info[:2] <= NEWEST_PINNED else []
    if run(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *pins, "-e", target):
        sys.exit("Could not install the libraries; pip's reason is above.")
    if run(PYTHON, "-m", "mtsp.io.roads.programs"):
        print("All but roads from a map's file will work.", flush=True)
    stamp.write_text(digest + target)


def get_chromium() -> None:
    """From PATH, else from apt, else Playwright's own. Without it, browser tests skip, or in CI fail."""
    if any(map(shutil.which, BROWSERS)):
        return
    if hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get"):
        print("Installing Chromium for the browser tests.", flush=True)
        run("apt-get", "update", "-qq")
        run(
            "apt-get",
            "install",
            "-qq",
            "--no-install-recommends",
            BROWSERS[0],
            DEBIAN_FRONTEND="noninteractive",
        )
        if works(BROWSERS[0], "--version"):
            return
    if run(PYTHON, "-m", "playwright", "install", "chromium"):
        if os.environ.get("CI"):
            sys.exit("Could not install Chromium, and CI does not skip the browser tests.")
        print("Could not install Chromium, so the browser tests will be skipped.", flush=True)


def dashboard(arguments: "list[str]") -> int:
    install(".")
    return run(PYTHON, "-m", "mtsp.cli", "dashboard", *arguments)


def test(arguments: "list[str]") -> int:
    install(WITH_TOOLS)
    get_chromium()
    # Containers often set this, and then each process that a test starts compiles the project's Python anew.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    # The browser tests come first and wait a lot, so a third worker keeps two cores busy.
    pytest = (PYTHON, "-m", "pytest", "-n", "3", "--dist", "worksteal")
    if arguments:
        return run(*pytest, *arguments)
    if code := run(PYTHON, "-m", "tests.compile") or run(*pytest, "-m", "not boundscheck"):
        return code
    # numba checks no index unless it is told to.
    return run(*pytest, "-m", "boundscheck", NUMBA_BOUNDSCHECK="1")


def set_up(_arguments: "list[str]") -> int:
    install(WITH_TOOLS)
    return 0


def main(arguments: "list[str]") -> int:
    commands = {"dashboard": dashboard, "test": test, "install": set_up}
    if not arguments or arguments[0] not in commands:
        print(__doc__)
        return 0 if arguments[:1] in (["-h"], ["--help"]) else 2
    if sys.version_info[:2] < OLDEST:
        sys.exit(f"mtsp needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    return commands[arguments[0]](arguments[1:])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
