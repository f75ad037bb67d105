"""Start Splinebook from a checkout, with nothing installed but Python.

    python run.py [ARGUMENTS]         as `splinebook ARGUMENTS`; with none, build and serve the app
    python run.py test [ARGUMENTS]    all checks and tests; with arguments, only pytest with those
    python run.py bench [NAMES]       all benchmarks, or those named

Each installs what it needs into .venv the first time.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from ctypes.util import find_library
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def main(arguments: list[str]) -> int:
    """Run the app or the tests, and return the exit status."""
    if sys.hexversion < 0x030B0000:
        sys.exit("Splinebook needs Python 3.11 or newer.")
    if arguments[:1] == ["test"]:
        return test(arguments[1:])
    if arguments[:1] == ["bench"]:
        install("[test,bench]")
        install_browsers()
        return subprocess.call([PYTHON, "-m", "tests.benchmarks", *arguments[1:]], cwd=ROOT)
    install("")
    command = [str(PYTHON), "-P", "-m", "splinebook", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)  # so that stopping this process stops the server
    return subprocess.call(command)


def test(arguments: list[str]) -> int:
    """Every check runs, so that one pass shows all that is wrong."""
    install("[test]")
    install_browsers()
    npm = ["splinebook.node", "npm"]
    if not (arguments and (ROOT / "node_modules").exists()):
        require("Installing the JavaScript checkers", PYTHON, "-m", *npm, "ci", "--no-audit", "--no-fund")
    checks = {"pytest": ["pytest", *arguments]}
    if not arguments:
        checks = {
            "ruff": ["ruff", "check"],
            "ruff format": ["ruff", "format", "--check"],
            "mypy": ["mypy"],
            "JavaScript lint": [*npm, "run", "--silent", "lint"],
            "JavaScript types": [*npm, "run", "--silent", "types"],
            **checks,
        }
    failed = [name for name, command in checks.items() if not attempt(name, PYTHON, "-m", *command)]
    print(f"Failed: {', '.join(failed)}." if failed else "All passed.")
    return 1 if failed else 0


def install(extras: str) -> None:
    """Install the project into .venv, unless that was done for this pyproject.toml in this place."""
    stamp = ENVIRONMENT / f"installed{extras}"
    key = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == key:
        return
    if not PYTHON.exists() or subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True).returncode:
        try:
            venv.create(ENVIRONMENT, with_pip=True, clear=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError, SystemExit):
            sys.exit("Could not create .venv. On Debian and Ubuntu, install python3-venv first.")
    options = ["--quiet", "--disable-pip-version-check", "--editable"]
    require("Installing into .venv, which takes a minute", PYTHON, "-m", "pip", "install", *options, f".{extras}")
    stamp.write_text(key)


def install_browsers() -> None:
    """Debian's Chromium and Firefox where that needs no password. Elsewhere Playwright has a Chromium."""
    has_chromium = os.environ.get("SPLINEBOOK_CHROMIUM") or shutil.which("chromium") or shutil.which("google-chrome")
    has_firefox = os.environ.get("SPLINEBOOK_FIREFOX") or shutil.which("firefox-esr") or shutil.which("firefox")
    missing = [*["chromium", "fonts-inter"] * (not has_chromium), *["firefox-esr"] * (not has_firefox)]
    missing += ["libgl1"] * (not find_library("GL"))  # for Open CASCADE, which reads the files that we write
    if missing and Path("/etc/debian_version").exists() and "ubuntu" not in Path("/etc/os-release").read_text().lower():
        apt = [*(["sudo", "-n"] if os.geteuid() else []), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        if attempt("Looking for browsers", *apt, "update"):
            attempt(f"Installing {', '.join(missing)}", *apt, "install", "--yes", *missing)
    if not (has_chromium or shutil.which("chromium")) and not attempt(
        "Fetching Chromium", PYTHON, "-m", "playwright", "install", "chromium"
    ):
        sys.exit("The tests need Chromium. Install it, or set SPLINEBOOK_CHROMIUM to its path.")


def attempt(title: str, *command: str | Path) -> bool:
    """Run a command at the top of the checkout."""
    print(f"== {title}", file=sys.stderr, flush=True)
    try:
        return subprocess.call(command, cwd=ROOT) == 0
    except FileNotFoundError:
        return False


def require(title: str, *command: str | Path) -> None:
    """As `attempt`, but a failure ends the run."""
    if not attempt(title, *command):
        sys.exit("That failed. Check your connection and your pip and npm settings, then run the command again.")


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
