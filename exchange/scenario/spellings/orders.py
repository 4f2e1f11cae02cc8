"""An order's terms, and a change to them, as traders write them."""

import re
from typing import Final

from exchange.scenario.spellings.flags import SIDES, flags, one_flag
from exchange.scenario.spellings.series import describe, joined_series
from exchange.scenario.spellings.tokens import (
    UnclearError,
    at,
    is_number,
    meanings,
    phrase,
    plain_price,
    plain_size,
    separated,
)
from exchange.scenario.text import TextError, shown
from exchange.scenario.words.trading import ORDER_FLAGS

OPENERS: Final = SIDES | {"pay": "buy"}
# These name a side wherever they stand, as `b` or `bid` does not.
_SIDES_ANYWHERE: Final = {k: v for k, v in SIDES.items() if k not in ("b", "s", "bid", "offer")}
_KEYS: Final = {*ORDER_FLAGS, "day", "price="}
_UNITS: Final = ("x", "contract", "contracts", "lot", "lots", "cts", "of")
_SIZE: Final = re.compile(
    r"x([0-9][0-9,]*|[0-9.]+k)|([0-9][0-9,]*)(?:x|-?lots?)|(?:qty|size)=(.+)", re.IGNORECASE
)
_PRICE_WORDS: Final = meanings(
    limit="limit, lmt, lim, limit order, limit price, limit of, or better, ob",
    market="market, mkt, the market, market order",
    stop="stop, stp, stop price, stop loss",
    stop_limit="stop limit, stp lmt, stplmt",
    debit="debit, db, net debit",
    credit="credit, cr, net credit",
    even="even, even money",
    nothing="@, at, for, price, px, to open, to close",
)
_UNSUPPORTED: Final = ("gtd", "moc", "loc", "moo", "loo", "opg", "oco", "trail", "trailing", "peg")
# For each order of the words, which of its numbers are the limit and the stop.
_LAYOUTS: Final[dict[str, tuple[int | None, int | None]]] = {
    "market": (None, None),
    **dict.fromkeys(("#", "limit #", "# limit", "limit # limit"), (0, None)),
    **dict.fromkeys(("stop #", "market stop #", "stop # market", "stop market #"), (None, 0)),
    **dict.fromkeys(("# stop #", "limit # stop #", "# limit stop #", "# limit # stop"), (0, 1)),
    **dict.fromkeys(("stop # #", "stop # limit #", "stop # # limit"), (1, 0)),
}


def order_terms(words: list[str]) -> list[str]:
    """All of an order from its side on."""
    side, count = phrase(words, OPENERS)
    if not count and is_number(plain_size(words[0])):
        side = _SIDES_ANYWHERE.get(flags(words, _KEYS)[-1].lower(), "")
    if not side:
        return words
    terms = separated(words[count:])
    size, instrument, rest = _size_and_instrument(_size_first(at(words, 0), side, terms))
    if not instrument:
        return [side, *words[count:]]
    if side == "sell" and re.fullmatch("-[0-9,]+", size):
        size = size[1:]
    layout, numbers, others = _sorted_out(rest)
    sides = dict.fromkeys((side, *(each for each in others if each in ("buy", "sell"))))
    others = [each for each in others if each not in sides]
    if not size:
        raise _size_unclear(side, instrument, numbers if layout == ["#", "#"] else [], others)
    head = f"{side} {size} {instrument}"
    if size.startswith("-"):
        meant = (" ".join((each, size[1:], instrument, *rest)) for each in ("buy", "sell"))
        raise UnclearError("a negative size sells, but the order says buy", *meant)
    if at(words, 0) == "pay" and "credit" in layout:
        raise TextError("an order pays or takes a credit, not both")
    prices = _prices(head, _net(head, layout, numbers), numbers, others)
    terms = [size, instrument, *prices, *_without_day(" ".join((head, *prices)), others)]
    if len(sides) > 1:
        meant = (" ".join((each, *terms)) for each in sides)
        raise UnclearError("the order says both buy and sell", *meant)
    return [side, *terms]


def _size_first(opener: str, side: str, words: list[str]) -> list[str]:
    """`1.10 for 10 C50` as `10 @ 1.10 C50`."""
    price, word, size, *rest = [*plain_price(words), "", "", ""]
    size, rest = plain_size(size), [each for each in rest if each]
    while at(rest, 0) in _UNITS and _is_name(joined_series(rest[1:])):
        rest = rest[1:]
    if is_number(price) and word.lower() == "for" and is_number(size) and _is_name(rest):
        if "." in price or "$" in price or opener == "pay":
            return [size, "@", price, *rest]
        instrument, *others = joined_series(rest)
        raise _size_unclear(side, instrument, [size, price], others)
    if opener == "pay":
        raise TextError("pay takes a price, for, a size and a series, as in pay 1.10 for 10 C50")
    return words


def _size_and_instrument(words: list[str]) -> tuple[str, str, list[str]]:
    """The size, if it is plain which number that is; the instrument; and the other words."""
    first = plain_size(at(words, 0))
    size = _marked_size(first) or (first if is_number(first) else "")
    if size:
        words = words[1:]
        # A series may have the name of a unit, and then a price follows it.
        while at(words, 0) in _UNITS and _is_name(joined_series(words[1:])):
            words = words[1:]
        if at(words, 0) in ("@", "at") and _is_name(later := joined_series(words[2:])):
            words = [later[0], *words[:2], *later[1:]]
    instrument, rest = _instrument(words)
    if size:
        return size, instrument, rest
    rest = [plain_size(word) if n in (0, 2) else word for n, word in enumerate(rest)]
    for index, word in enumerate(rest):
        if size := _marked_size(word):
            return size, instrument, rest[:index] + rest[index + 1 :]
        if word.lower() in ("x", "qty", "size") and at(rest, index + 1).isdigit():
            return rest[index + 1], instrument, rest[:index] + rest[index + 2 :]
    if at(rest, 0).isdigit():
        if at(rest, 1) in _UNITS:
            return rest[0], instrument, rest[2:]
        if "." in at(rest, 1) or at(rest, 1) in ("@", "at", "market", "mkt"):
            return rest[0], instrument, rest[1:]
    if "." in at(rest, 0) and at(rest, 1) == "for" and at(rest, 2).isdigit():
        return rest[2], instrument, [rest[0], *rest[3:]]
    return "", instrument, rest


def _instrument(words: list[str]) -> tuple[str, list[str]]:
    """`VERT 20c` is a name and a price if no price follows, and otherwise a class and a call."""
    instrument, *rest = joined_series(words) or [""]
    terms = describe(instrument) if len(rest) == len(words) - 2 else None
    in_cents = terms and terms.option_class and plain_price(words[1:2]) != words[1:2]
    if in_cents and not {"#", "market", "even"} & set(_sorted_out(rest)[0]):
        return words[0], words[1:]
    return instrument, rest


def _marked_size(word: str) -> str:
    found = _SIZE.fullmatch(word)
    return plain_size(found[found.lastindex or 0]) if found else ""


def _is_name(words: list[str]) -> bool:
    if not words or is_number(words[0]) or phrase(words, _PRICE_WORDS)[1]:
        return False
    flag = one_flag(words, _KEYS)[0]
    return "=" not in flag and flag.lower() not in _KEYS


def _size_unclear(side: str, instrument: str, numbers: list[str], others: list[str]) -> TextError:
    pairs = (numbers, numbers[::-1]) if len(numbers) == 2 else ()
    meant = [" ".join((side, x, instrument, y, *others)) for x, y in pairs if x.isdigit()]
    if not meant:
        return TextError(f"a quantity is missing before {shown(instrument)}")
    return UnclearError("the size comes before the series", *meant)


def _sorted_out(words: list[str]) -> tuple[list[str], list[str], list[str]]:
    """The words about price, with `#` for each number; those numbers; and the flags."""
    layout, numbers, others = [], [], []
    while words:
        words = plain_price(words)
        meaning, count = phrase(words, _PRICE_WORDS)
        if count:
            layout += [] if meaning == "nothing" else meaning.split("_")
        elif is_number(words[0]):
            layout.append("#")
            numbers.append(words[0])
        elif (named := phrase(words, _SIDES_ANYWHERE))[1]:
            others.append(named[0])
            count = named[1]
        elif words[0].lower() in _UNSUPPORTED:
            raise TextError(f"the sandbox has no {words[0].lower()} orders")
        else:
            flag, count = one_flag(words, _KEYS)
            if flag.startswith("price="):
                words = [*words[:count], flag.removeprefix("price="), *words[count:]]
            else:
                others.append(flag)
        words = words[count or 1 :]
    return layout, numbers, others


def _net(head: str, layout: list[str], numbers: list[str]) -> list[str]:
    """The layout without `debit`, `credit` or `even`, whose meaning goes into `numbers`."""
    if layout in (["even"], ["even", "limit"], ["limit", "even"]):
        numbers.append("0.00")
        return ["#"]
    ways = [word for word in layout if word in ("debit", "credit")]
    if len(ways) != 1 or len(numbers) != 1:
        return layout
    amount = numbers[0].replace("-", "").replace("+", "")
    if "-" in numbers[0]:
        raise UnclearError(f"a {ways[0]} has no sign", f"{head} {amount}", f"{head} -{amount}")
    usual = "debit" if head.startswith("buy") else "credit"
    numbers[0] = amount if ways[0] == usual else f"-{amount}"
    return [word for word in layout if word not in ways]


def _prices(head: str, layout: list[str], numbers: list[str], others: list[str]) -> list[str]:
    """The limit or `market`, and then any stop."""
    if not layout and any(flag.startswith("stop=") for flag in others):
        return ["market"]
    if " ".join(layout) in _LAYOUTS:
        limit, stop = _LAYOUTS[" ".join(layout)]
        price = "market" if limit is None else numbers[limit]
        return [price] if stop is None else [price, f"stop={numbers[stop]}"]
    if unknown := [x for x in others if "=" not in x and x.lower() not in _KEYS]:
        # The strict reading names what is wrong with the word.
        return [*numbers[:1], unknown[0]]
    if not numbers:
        missing = "a stop price" if "stop" in layout else "a price, or market,"
        raise TextError(f"{missing} is missing")
    first, last = numbers[0], numbers[-1]
    if "stop" in layout:
        cause = "it is not plain which price is the stop and which the limit"
        meant = [f"{last} stop={first}", f"{first} stop={last}"]
        meant += [f"market stop={first}"] * (len(numbers) == 1 and "limit" not in layout)
    else:
        cause, meant = "an order has one price", [*numbers[:2], *["market"] * ("market" in layout)]
    others = [flag for flag in others if flag.lower() != "day"]
    raise UnclearError(cause, *(" ".join((head, each, *others)) for each in meant))


def _without_day(head: str, others: list[str]) -> list[str]:
    kept = [flag for flag in others if flag.lower() != "day"]
    rivals = [flag for flag in kept if flag.lower() in ("gtc", "ioc", "fok")]
    if rivals and kept != others:
        for_the_day = [flag for flag in kept if flag not in rivals]
        meant = (" ".join((head, *each)) for each in (kept, for_the_day))
        raise UnclearError(f"an order is for the day or {rivals[0].lower()}, not both", *meant)
    return kept


def changes(words: list[str]) -> list[str]:
    """What follows the id in `modify`."""
    words = [word for word in separated(words) if word.lower() != "to"]
    if len(words) == 1 and plain_size(words[0]) != words[0]:
        return [f"qty={plain_size(words[0])}"]
    words = plain_price([*map(plain_size, words[:1]), *words[1:]])
    if len(words) == 1 and is_number(words[0]):
        if words[0].replace(",", "").isdigit():
            cause = f"{words[0]} could be a size or a price"
            raise UnclearError(cause, f"qty={words[0]}", f"price={words[0]}")
        return [f"price={words[0]}"]
    if is_number(at(words, 0)) and at(words, 1) in ("@", "at"):
        words = ["qty", *words]
    return flags(["price" if x.lower() in ("@", "at") else x for x in words], ("qty=", "price="))
