"""The kinds of argument that words take, and how each is written back."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Final

from exchange.model.prices import Lot, dollars
from exchange.model.terms import BUY, CATEGORIES, SELL
from exchange.scenario import text
from exchange.scenario.grammar import Name, Slot, choice
from exchange.scenario.text import TextError, shown

LONGEST_NAME: Final = 40
CONTRA: Final = ".contra"
# What a room adds to an id that two members have used. It does not count towards the length.
ID_TAG: Final = re.compile(r"--([0-9a-f]{8})")
WIDE_SCOPES: Final = ("all", *CATEGORIES)
_NAME: Final = re.compile(r"[\w-]+")


def _checked(word: str, cased: str) -> str:
    if not _NAME.fullmatch(cased) or text.tidy(cased) != cased:
        raise TextError(f"{shown(word)} is not a name; use letters, digits, _ and -")
    if len(cased) > LONGEST_NAME and len(ID_TAG.sub("", cased, count=1)) > LONGEST_NAME:
        raise TextError(f"{shown(word)} is longer than {LONGEST_NAME} characters")
    return cased


# A journal repeats a few names and lots endlessly, and its commands can then share one of each.
@lru_cache(maxsize=4096)
def name(word: str) -> str:
    return _checked(word, word.upper())


def new_id(word: str) -> str:
    return _checked(word, word.lower())


def order_id(word: str) -> str:
    bare = word.lower().removesuffix(CONTRA)
    return _checked(word, bare) + word.lower()[len(bare) :]


def _listing(word: str) -> str:
    if word.lower() in WIDE_SCOPES:
        raise TextError(f"{shown(word)} is a scope for parameters, so it cannot be a name")
    return name(word)


@lru_cache(maxsize=8192)
def lot(word: str) -> Lot:
    qty, at, price = word.partition("@")
    if not (qty and at and price):
        raise TextError(f"{shown(word)} is not a size at a price, such as 10@1.05")
    return Lot(text.quantity(qty, least=0), text.price(price))


def _sized_lot(word: str) -> Lot:
    found = lot(word)
    if not found.qty:
        raise TextError(f"{shown(word)} has no size")
    return found


def _lot_or_empty(word: str) -> Lot | None:
    found = None if word == "-" else lot(word)
    return found if found and found.qty else None


def _period(word: str) -> int:
    ms = text.duration(word)
    if ms < 0:
        raise TextError(f"{shown(word)} is negative, and the clock only goes forward")
    return ms


def _rule(word: str) -> str:
    if not re.fullmatch(r"[a-z]?[0-9][0-9a-z.()]{0,40}|sandbox", word.lower()):
        raise TextError(f"{shown(word)} is not a rule id, such as 714(b)(1)")
    return word


def named(label: str, *names: Name) -> Slot[str]:
    return Slot(label, name, names=names)


MEMBER: Final = named("a member", "member")
CLASS: Final = named("a class", "class")
SERIES: Final = named("a series", "series")
INSTRUMENT: Final = named("a series or strategy", "series", "strategy")
LISTED: Final = named("a class or series", "class", "series")
EXCHANGE: Final = named("an exchange")
NEW_NAME: Final = named("a name")
NEW_LISTING: Final = Slot("a name", _listing)
NEW_ID: Final = Slot("an id", new_id)
ORDER: Final = Slot("an order's id", order_id, names=("order",))
SIDE: Final = choice("a side", {"buy": BUY, "sell": SELL})
SWITCH: Final = choice("a setting", {"on": True, "off": False})
QTY: Final = Slot("a quantity", text.quantity)
COUNT: Final = Slot("a number", lambda word: text.quantity(word, least=0))
PRICE: Final = Slot("a price", text.price)
LOT: Final = Slot("a size at a price", _sized_lot)
BID: Final = Slot("a bid, or -,", _lot_or_empty)
OFFER: Final = Slot("an offer, or -,", _lot_or_empty)
DURATION: Final = Slot("a duration", _period)
DATE: Final = Slot("a date", text.date)
RULE: Final = Slot("a rule id", _rule)


def lot_text(value: Lot | None) -> str:
    return f"{value.qty}@{dollars(value.price)}" if value and value.qty else "-"


def strike_text(thousandths: int) -> str:
    return f"{thousandths // 1000}.{thousandths % 1000:03d}".rstrip("0").rstrip(".")


def on_off(value: bool) -> str:
    return "on" if value else "off"


def optional_price(cents: int | None) -> str | None:
    """A price as `option_words` takes it: None leaves the word out."""
    return None if cents is None else dollars(cents)


def option_words(**options: object) -> Iterator[str]:
    """`gtc` for True, `show=5` for a value, and nothing for None or False."""
    for key, value in options.items():
        if value is not None and value is not False:
            yield key if value is True else f"{key}={value}"
