"""Where things are, in a checkout and in an installed package."""

import os
import secrets
from pathlib import Path

import platformdirs

PACKAGE = Path(__file__).resolve().parent
# A wheel carries static/ and templates/ inside the package.
IN_CHECKOUT = not (PACKAGE / "templates").is_dir()
ASSETS = PACKAGE.parent if IN_CHECKOUT else PACKAGE


def data_folder() -> Path:
    """The folder of the database and the secret key, made if need be."""
    if chosen := os.environ.get("ISE_SANDBOX_DATA"):
        folder = Path(chosen).expanduser().resolve()
    elif IN_CHECKOUT:
        folder = ASSETS / ".data"
    else:
        folder = platformdirs.user_data_path("ise-sandbox", appauthor=False)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def stored_secret_key(folder: Path) -> str:
    path = folder / "secret-key"
    if not path.exists() or not path.stat().st_size:
        path.touch(mode=0o600)
        path.write_text(secrets.token_urlsafe(50), encoding="ascii")
    return path.read_text(encoding="ascii").strip()
