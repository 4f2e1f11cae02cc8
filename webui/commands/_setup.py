"""What the commands that need Django share."""

import os
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from importlib import import_module
from types import ModuleType

import django


def add_data(parser: ArgumentParser) -> None:
    parser.add_argument("--data", metavar="DIR", help="the folder for the database and secret key")


def add_address(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="the address to listen on; 0.0.0.0 lets other machines in (default: %(default)s)",
    )
    parser.add_argument(
        "--port", type=_port, default=8000, help="0 takes any free one (default: %(default)s)"
    )


def load(module: str, options: Namespace) -> ModuleType:
    """Sets Django up as the options say, and only then imports a module that needs it."""
    if options.data:
        os.environ["ISE_SANDBOX_DATA"] = options.data
    if hasattr(options, "host"):
        os.environ["ISE_SANDBOX_HOST"] = options.host
    try:
        django.setup()
    except OSError as error:
        sys.exit(f"Cannot use the data folder: {error}")
    return import_module(module)


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65_535):
        raise ArgumentTypeError(f"a port is a number from 0 to 65535, not {text}")
    return int(text)
