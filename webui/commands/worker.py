"""Runs a share of the rooms, and takes over those of a worker that dies. It needs REDIS_URL."""

from argparse import ArgumentParser

from webui.commands import _setup


def main(argv: list[str]) -> int:
    parser = ArgumentParser("worker", description=__doc__)
    _setup.add_data(parser)
    return int(_setup.load("webui.launch", parser.parse_args(argv)).worker())
