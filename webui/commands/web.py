"""Serves pages and sockets. It needs REDIS_URL, and at least one `worker`."""

from argparse import ArgumentParser

from webui.commands import _setup


def main(argv: list[str]) -> int:
    parser = ArgumentParser("web", description=__doc__)
    _setup.add_address(parser)
    _setup.add_data(parser)
    options = parser.parse_args(argv)
    return int(_setup.load("webui.launch", options).web(options.host, options.port))
