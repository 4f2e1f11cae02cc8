"""Gives a checkout the packages that it needs. Uses the standard library alone."""

import os
import re
import signal
import subprocess
import sys
import tomllib
import venv
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
_PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# The optional dependencies, in pyproject.toml, that a command needs.
_EXTRAS = {
    "test": ("test", "bench", "postgres", "lint"),
    "bench": ("bench",),
    # mypy reads the packages that the source imports, the optional ones too.
    "lint": ("lint", "bench", "postgres"),
}


def ensure_environment(argv: list[str]) -> None:
    """Returns if this Python can run the command, and otherwise runs it in `.venv` and exits."""
    needed = requirements(argv[0] if argv else "")
    if all(map(is_installed, needed)):
        return
    if Path(sys.prefix).resolve() == ENVIRONMENT.resolve():
        _install(needed)
    elif not _environment_works():
        _create_environment()
    _exec([str(_PYTHON), str(ROOT / "manage.py"), *argv])


def requirements(command: str) -> list[str]:
    """The packages that a command needs: requirements.txt, and the command's extras."""
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    needed = [line.strip() for line in lines if line.strip() and not line.startswith("#")]
    extras = list(_EXTRAS.get(command, ()))
    if os.environ.get("DATABASE_URL", "").startswith("postgres"):
        extras.append("postgres")
    if extras:
        project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
        for extra in extras:
            needed += project["optional-dependencies"].get(extra, [])
    return needed


def is_installed(requirement: str) -> bool:
    """Whether a requirement is met. Understands `>=`, `<` and `==`, all that this project uses."""
    name = re.split(r"[^\w.-]", requirement)[0]
    try:
        found = _version_tuple(metadata.version(name))
    except metadata.PackageNotFoundError:
        return False
    for sign, version in re.findall(r"(>=|<|==)\s*([\d.]+)", requirement):
        bound = _version_tuple(version)
        if not {">=": found >= bound, "<": found < bound, "==": found == bound}[sign]:
            return False
    return True


def _version_tuple(version: str) -> tuple[int, ...]:
    return tuple(map(int, [*re.findall(r"\d+", version), 0, 0][:3]))


def _environment_works() -> bool:
    """Whether `.venv` has Python and pip. An interrupted first start leaves it with no pip."""
    return _PYTHON.exists() and any(_PYTHON.parent.glob("pip*"))


def _create_environment() -> None:
    print(f"Making a virtual environment in {ENVIRONMENT}", file=sys.stderr)
    try:
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Could not make it: {error}\nOn Debian or Ubuntu, install python3-venv first.")


def _install(needed: list[str]) -> None:
    print("Installing the dependencies. This happens once.", file=sys.stderr)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.run([*pip, *needed], stdout=sys.stderr, check=False).returncode:
        sys.exit("pip could not install the dependencies; its message is above.")
    metadata.MetadataPathFinder().invalidate_caches()
    if missing := [name for name in needed if not is_installed(name)]:
        sys.exit(f"Still missing after installing: {', '.join(missing)}")


def _exec(command: list[str]) -> None:
    if os.name != "nt":
        os.execv(command[0], command)
    # Windows has no real exec. Ctrl-C reaches the child too, which decides the exit code.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.run(command, check=False).returncode)
