"""A finished comparison, as plain data. Every pair is left, then right."""

from msgspec import Struct

from exchange.explain.told import Told


class Level(Struct, frozen=True):
    price: str
    bids: tuple[str, ...]
    offers: tuple[str, ...]
    differs: bool = False


class Ladder(Struct, frozen=True):
    name: str
    state: str
    levels: tuple[Level, ...]  # highest price first


class Half(Struct, frozen=True):
    """What one command did on one side."""

    told: tuple[Told, ...]
    ladders: tuple[Ladder, ...]
    overridden: bool = False
    knock_on: bool = False  # refused only because the sides had already parted


class Row(Struct, frozen=True):
    number: int  # its line in the scenario
    words: str  # the comment on the line above it
    at: str
    command: str
    differs: bool
    halves: tuple[Half, Half]
    passed_over: int  # commands just before it that have no row


class Fate(Struct, frozen=True):
    """How an order, or one side of a member's quotes in a series, ended up."""

    filled: int
    value: int  # the sum of size times price
    fills: str
    ending: str
    rule: str = ""


class Difference(Struct, frozen=True):
    order: str
    terms: str
    fates: tuple[Fate, Fate]
    by: str  # how far the right side is from the left


class Comparison(Struct, frozen=True):
    titles: tuple[str, str]
    in_force: tuple[str, str]
    cautions: tuple[str, ...]
    commands: int
    differing: int
    first_difference: int | None  # a line number
    rows: tuple[Row, ...]
    passed_over: int  # commands after the last row
    orders: tuple[Difference, ...]
    orders_differing: int  # more than `orders` holds, in a long run
    totals: dict[str, tuple[int, int]]
