"""Other names for sides, capacities and instructions, and flags written without their `=`."""

from collections.abc import Collection
from typing import Final

from exchange.scenario.spellings.tokens import (
    at,
    is_number,
    joined_duration,
    meanings,
    phrase,
    plain_price,
    plain_size,
)

# The exchange keeps no account of opening and closing, so `to open` changes nothing.
SIDES: Final = meanings(
    buy="buy, b, bid, bto, btc, buy to open, buy to close, buy to cover",
    sell="sell, s, offer, sto, stc, sell to open, sell to close, sell short",
)
_GOOD_TILL: Final = ", ".join(
    f"good {till} {cancelled}"
    for till in ("til", "till", "until")
    for cancelled in ("cancel", "canceled", "cancelled")
)
KEYWORDS: Final = SIDES | meanings(
    call="c, calls",
    put="p, puts",
    cancelled="canceled",
    customer="cust, priority customer",
    professional="pro, prof, pro cust, pro customer, professional customer",
    firm="bd, broker dealer",
    day="day order, day only, gfd, good for day, good for the day",
    gtc=_GOOD_TILL,
    ioc="immediate or cancel, fak, fill and kill",
    fok="fill or kill",
    aon="all or none, all or nothing",
    iso="intermarket sweep, intermarket sweep order",
    alo="add liquidity only, post only",
    dnr="do not route",
    dntt="do not trade through",
    noflash="no flash",
)
_VALUED: Final = meanings(
    show="showing, display, displaying, display size, max floor",
    minqty="min, minimum, min qty, min size, minimum qty, minimum quantity",
    prefer="pref, preferred, preferenced, preferenced to",
    directed="direct, direct to, directed to",
    qty="size, quantity",
    price="px, limit, lmt",
    stop="stp",
    tif="time in force",
)
_TIMES_IN_FORCE: Final = ("day", "gtc", "ioc", "fok")
_PRICES: Final = ("price", "stop", "match")
_SIZES: Final = ("qty", "show", "minqty", "volume", "delta", "vega")


def one_flag(words: list[str], keys: Collection[str]) -> tuple[str, int]:
    """The flag that starts the words, spelt as one of `keys`, and how many words it took."""
    key, equals, value = words[0].partition("=")
    name, count = phrase([key] if equals else words, _VALUED)
    name, count = name or key.lower(), count or 1
    following = [value, *words[1:]] if equals else words[count:]
    before_value = 0 if equals else count
    if name == "tif" and at(following, 0) in _TIMES_IN_FORCE:
        return at(following, 0), before_value + 1
    # `match` stands alone as well, so only a number can be its value.
    joined = _plain_value(name, following)
    alone = name in keys and not equals and not is_number(at(joined, 0))
    if f"{name}=" in keys and following and not alone:
        return f"{name}={joined[0]}", before_value + 1 + len(following) - len(joined)
    name, count = phrase(words, KEYWORDS)
    return (name, count) if name in keys else (words[0], 1)


def _plain_value(name: str, words: list[str]) -> list[str]:
    """The words, with the value of this flag at their start as the language spells it."""
    if name in _SIZES:
        return [*map(plain_size, words[:1]), *words[1:]]
    if name in _PRICES:
        return plain_price(words)
    return joined_duration(words) if name == "period" else words


def flags(words: list[str], keys: Collection[str]) -> list[str]:
    found = []
    while words:
        flag, count = one_flag(words, keys)
        found.append(flag)
        words = words[count:]
    return found
