"""A slow, obvious twin of the allocation arithmetic. It shares no code with the engine."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from exchange.model.terms import Side

COUNTER_SIDE = "counter-side"


class Interest(NamedTuple):
    """One order or quote on offer. Lists of these are always in time order."""

    name: str
    price: int
    shown: int
    hidden: int = 0
    customer: bool = False


class Entitled(NamedTuple):
    name: str
    preferred: bool
    pmm: bool


def by_time(qty: int, sizes: dict[str, int]) -> Counter[str]:
    """Allocates one contract at a time, to the first who has room."""
    got: Counter[str] = Counter()
    for name, size in sizes.items():
        while got[name] < size and got.total() < qty:
            got[name] += 1
    return +got


def pro_rata(qty: int, sizes: dict[str, int]) -> Counter[str]:
    got: Counter[str] = Counter()
    waiting = {name: size for name, size in sizes.items() if size}
    while waiting:
        largest = max(waiting.values())
        name = next(name for name, size in waiting.items() if size == largest)
        share = ceil((qty - got.total()) * Fraction(largest, sum(waiting.values())))
        got[name] = min(share, waiting.pop(name))
    return +got


def at_one_price(
    qty: int, level: Sequence[Interest], entitled: Entitled | None, entered: int
) -> Counter[str]:
    """Steps 1 to 4 on the book, for what is left of an order entered for `entered` contracts."""
    customers = [each for each in level if each.customer]
    others = {each.name: each.shown for each in level if not each.customer}
    got = by_time(qty, {each.name: each.shown for each in customers})
    if entitled:
        left, total = qty - got.total(), sum(others.values())
        size = others.pop(entitled.name)
        if entitled.pmm and entered <= 5:
            share = left
        else:
            percent = {1: 60, 2: 40}.get(len(others), 40 if entitled.preferred else 30)
            share = max(ceil(left * Fraction(percent, 100)), ceil(left * Fraction(size, total)))
        got[entitled.name] = min(share, size)
    got += pro_rata(qty - got.total(), others)
    got += by_time(qty - got.total(), {each.name: each.hidden for each in customers})
    hidden = {each.name: each.hidden for each in level if not each.customer}
    return got + pro_rata(qty - got.total(), hidden)


Fills = Counter[tuple[str, int]]  # by name and price


def cross(
    side: Side,
    qty: int,
    price: int,
    interest: Sequence[Interest],
    match_to: int | None = None,
    facilitation: bool = False,
    percent: int = 40,
) -> Fills:
    """A PIM or Facilitation. `match_to` is the furthest price at which the counter-side matches."""
    fills: Fills = Counter()
    better = [each for each in interest if side * each.price < side * price]
    reprice = facilitation and match_to is None and _size(better) < qty
    last = price
    for level_price in _best_first(side, better):
        level, left = _at(interest, level_price), qty - fills.total()
        if match_to is not None and side * level_price >= side * match_to:
            if left <= 2 * _size(level):
                last = level_price
                break
            fills[COUNTER_SIDE, level_price] += _size(level)
        customers = {each.name for each in level if each.customer}
        for name, got in _by_priority(left, level).items():
            fills[name, price if reprice and name in customers else level_price] += got
    level, left = _at(interest, last), qty - fills.total()
    shares = by_time(left, {each.name: _size([each]) for each in level if each.customer})
    guarantee = max(1, floor(qty * Fraction(percent, 100))) if percent else 0
    shares[COUNTER_SIDE] = min(guarantee, left - shares.total())
    others = {each.name: _size([each]) for each in level if not each.customer}
    shares += pro_rata(left - shares.total(), others)
    shares[COUNTER_SIDE] += left - shares.total()
    return fills + Counter({(name, last): got for name, got in shares.items()})


def block(side: Side, qty: int, limit: int, interest: Sequence[Interest]) -> Fills:
    usable = [each for each in interest if side * each.price <= side * limit]
    most, fills = min(qty, _size(usable)), Counter[str]()
    for price in _best_first(side, usable):
        fills += _by_priority(most - fills.total(), _at(usable, price))
        if fills.total() == most:
            return Counter({(name, price): got for name, got in fills.items()})
    return Counter()


def _by_priority(qty: int, level: Sequence[Interest]) -> Counter[str]:
    got = by_time(qty, {each.name: _size([each]) for each in level if each.customer})
    others = {each.name: _size([each]) for each in level if not each.customer}
    return got + pro_rata(qty - got.total(), others)


def _best_first(side: Side, interest: Sequence[Interest]) -> list[int]:
    return sorted({each.price for each in interest}, key=lambda price: side * price)


def _at(interest: Sequence[Interest], price: int) -> list[Interest]:
    return [each for each in interest if each.price == price]


def _size(interest: Sequence[Interest]) -> int:
    return sum(each.shown + each.hidden for each in interest)
