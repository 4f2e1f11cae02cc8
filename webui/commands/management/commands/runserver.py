"""`runserver`: the whole sandbox, as `demo` starts it, restarted when a file changes."""

import os
import sys
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.commands import runserver
from django.utils import autoreload

from webui import folders, launch
from webui.commands import _setup
from webui.settings import hosts_for


class Command(runserver.Command):
    help = "Starts the sandbox, engine included, and restarts it when a file changes."
    addr: str
    port: str

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)  # type: ignore[arg-type]
        _setup.add_data(parser)

    def inner_run(self, *args: Any, **options: Any) -> None:
        autoreload.raise_last_exception()
        self.check()
        # Settings were read before the address was known.
        settings.LISTEN_HOST = self.addr
        if not settings.PUBLIC_URL:
            settings.ALLOWED_HOSTS += hosts_for(self.addr)
        try:
            launch.demo(self.addr, int(self.port), browser=False)
        except SystemExit as stop:
            # The reloader runs this in a thread, where `sys.exit` would leave the process running.
            print(stop.code, file=sys.stderr, flush=True)
            os._exit(1)

    def run(self, **options: Any) -> None:
        autoreload.autoreload_started.connect(_watch_assets)
        super().run(**options)


def _watch_assets(sender: autoreload.BaseReloader, **_: object) -> None:
    """Rendered rows, static files and lessons are all cached, so a change to one restarts too."""
    autoreload.file_changed.disconnect(dispatch_uid="template_loaders_file_changed")
    sender.watch_dir(folders.ASSETS / "static", "**/*.*")
    sender.watch_dir(folders.PACKAGE, "**/*.scn")
