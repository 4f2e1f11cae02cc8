#!/usr/bin/env python3
"""Runs a command of the sandbox, in a virtual environment of its own if it needs one."""

import sys

if sys.version_info < (3, 11):  # noqa: UP036 - an older Python should get a sentence, not a trace
    sys.exit("ISE Rules Sandbox needs Python 3.11 or later.")

from webui import bootstrap, cli

if __name__ == "__main__":
    bootstrap.ensure_environment(sys.argv[1:])
    sys.exit(cli.main())
