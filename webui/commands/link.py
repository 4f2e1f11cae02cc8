"""Prints a link that signs the first instructor in, making the account if there is none."""

from argparse import ArgumentParser

from webui.commands import _setup


def main(argv: list[str]) -> int:
    parser = ArgumentParser("link", description=__doc__)
    _setup.add_address(parser)
    _setup.add_data(parser)
    options = parser.parse_args(argv)
    return int(_setup.load("webui.launch", options).link(options.host, options.port))
