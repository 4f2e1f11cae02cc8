"""Where things are, in a checkout and in an installed package."""

import os
import secrets
import sys
from contextlib import suppress
from pathlib import Path

import platformdirs
from filelock import FileLock

PACKAGE = Path(__file__).resolve().parent
# A wheel carries static/ and templates/ inside the package.
IN_CHECKOUT = not (PACKAGE / "templates").is_dir()
ASSETS = PACKAGE.parent if IN_CHECKOUT else PACKAGE


def data_folder() -> Path:
    """The folder of the database and the secret key, made if need be."""
    if chosen := os.environ.get("ISE_SANDBOX_DATA"):
        folder = _from_home(Path(chosen)).resolve()
    elif IN_CHECKOUT:
        folder = ASSETS / ".data"
    else:
        folder = platformdirs.user_data_path("ise-sandbox", appauthor=False)
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        sys.exit(f"Cannot use the data folder: {error}")
    return folder


def _from_home(path: Path) -> Path:
    """Expands a leading ~, but not a name such as ~class, for which Windows would invent a home."""
    with suppress(RuntimeError):
        if Path(*path.parts[:1]).expanduser().is_dir():
            return path.expanduser()
    return path


def stored_secret_key(folder: Path) -> str:
    path = folder / "secret-key"
    if not _has_text(path):
        # Processes that start together must not each make a key.
        with FileLock(folder / "secret-key.lock"):
            if not _has_text(path):
                path.touch(mode=0o600)
                path.write_text(secrets.token_urlsafe(50), encoding="ascii")
    return path.read_text(encoding="ascii").strip()


def _has_text(path: Path) -> bool:
    return path.exists() and path.stat().st_size > 0
