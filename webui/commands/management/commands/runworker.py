"""`runworker`: Channels' name for the `worker` command."""

from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand

from webui import launch
from webui.commands import _setup


class Command(BaseCommand):
    help = "Runs a share of the rooms, as `worker` does. It needs REDIS_URL."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "channels",
            nargs="?",
            choices=["engine"],
            help="optional, as workers share the engine's channels out among themselves",
        )
        _setup.add_data(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        launch.worker()
