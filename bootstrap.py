"""Sets up .venv, with nothing but Python, and runs the dashboard or the tests.

python3 bootstrap.py dashboard [options of `mtsp dashboard`]
python3 bootstrap.py test [arguments of pytest]
python3 bootstrap.py install      (only the set-up, with the development tools and Chromium)
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import threading
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
MTSP = (PYTHON, "-m", "mtsp.cli")
COMPILED = VENV / "compiled.txt"
OLDEST, NEWEST_PINNED = (3, 11), (3, 13)
WITH_TOOLS = ".[test]"
# The first has no windows of its own, and so loads a page sooner.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
NO_CHROMIUM = (
    f"The browser tests need Chromium or Chrome on PATH, as one of {', '.join(BROWSERS)}. "
    f"On Debian: sudo apt-get install {BROWSERS[0]}"
)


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


def libraries() -> str:
    return sysconfig.get_path("platlib", "venv", {"platbase": VENV})


def install(target: str) -> None:
    """Install `target` into .venv, unless it is there and nothing that decides its content has changed."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    digest, stamp = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest(), VENV / "installed.txt"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() in (digest + target, digest + WITH_TOOLS):
        return
    print("Setting up .venv. This takes a few minutes, once.", flush=True)
    if not works(PYTHON, "-m", "pip", "--version") and run(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit("Could not make .venv. On Debian and Ubuntu, install python3-venv first.")
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile")
    pins = ("--constraint", "constraints.txt")
    # The pinned versions may have no wheels for a later Python.
    if run(*pip, *(pins if sys.version_info[:2] <= NEWEST_PINNED else ()), "-e", target):
        sys.exit("Could not install the libraries; pip's reason is above.")
    if sys.version_info[:2] < (3, 12) or sys.platform != "linux":
        # pyproject.toml may leave OSRM out here. Its wheel asks for 3.12, but its programs need no Python.
        unpack = ("--no-deps", "--python-version=3.12", "--only-binary=:all:", "--upgrade", "--target")
        if run(*pip, *pins, *unpack, libraries(), "osrm-bindings"):
            print("Could not install OSRM. All but roads from a map's file will work.", flush=True)
    stamp.write_text(digest + target)
    COMPILED.unlink(missing_ok=True)


def find_chromium() -> "str | None":
    return next(filter(None, map(shutil.which, BROWSERS)), None)


def install_chromium() -> None:
    if not find_chromium() and shutil.which("apt-get") and os.geteuid() == 0:
        print("Installing Chromium for the browser tests.", flush=True)
        apt = f"apt-get update -qq; apt-get install -qq --no-install-recommends {BROWSERS[0]}"
        subprocess.run(f"export DEBIAN_FRONTEND=noninteractive; {apt}", shell=True, stdout=subprocess.DEVNULL)
    if not find_chromium():
        print(NO_CHROMIUM, flush=True)


def compile_ahead() -> None:
    """Once after an installation, so that no first run waits."""
    if not COMPILED.exists():
        # pip would do this on one core, and for the libraries' own tests too.
        works(PYTHON, "-m", "compileall", "-j0", "-x", r"site-packages.*[/\\]tests[/\\]", libraries())
        if not run(*MTSP, "compile"):
            COMPILED.touch()


def dashboard(arguments: "list[str]") -> int:
    install(".")
    compile_ahead()
    return run(*MTSP, "dashboard", *arguments)


def test(arguments: "list[str]") -> int:
    install_tools()
    # Containers often set this, and then each process that a test starts compiles the project's Python anew.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    if arguments:
        return run(PYTHON, "-m", "pytest", *arguments)
    # Many tests wait for a browser or another process, so a third worker keeps two cores busy.
    workers = ("-n", "3", "--dist", "loadgroup", "--no-loadscope-reorder")
    # Each of them would otherwise compile the same kernels. The tests' own check their indices.
    return run(*MTSP, "compile", NUMBA_BOUNDSCHECK="1") or run(PYTHON, "-m", "pytest", *workers)


def install_tools() -> None:
    chromium = threading.Thread(target=install_chromium)
    chromium.start()
    install(WITH_TOOLS)
    chromium.join()


def set_up(_arguments: "list[str]") -> int:
    install_tools()
    if not os.environ.get(
        "CI"
    ):  # The tests compile their own kernels, and only the modules that they import.
        compile_ahead()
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
