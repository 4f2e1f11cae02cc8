"""A slow twin of the opening, which tries every price. It shares no code with the engine."""

from collections.abc import Sequence
from typing import NamedTuple


class Snapshot(NamedTuple):
    """A series that is not open. Interest is sizes and limits, with None at the market."""

    bids: list[tuple[int, int | None]]
    offers: list[tuple[int, int | None]]
    prices: list[int]  # every valid price that could matter, lowest first
    valid_quotes: list[tuple[int, int]]
    away: tuple[int, int]  # a missing bid is 0, and a missing offer is above every price
    room: int  # the opening range's distance from the quotes


class Outcome(NamedTuple):
    opens: bool
    price: int | None = None
    paired: int = 0
    over: int = 0  # for a message: buying less selling


def _sizes(book: Snapshot, bid: int, offer: int) -> tuple[int, int]:
    return (
        sum(size for size, limit in book.bids if limit is None or limit >= bid),
        sum(size for size, limit in book.offers if limit is None or limit <= offer),
    )


def _score(book: Snapshot, price: int) -> tuple[int, int]:
    paired = min(_sizes(book, price, price))
    return paired, -sum(max(0, size - paired) for size in _sizes(book, price + 1, price - 1))


def _best(book: Snapshot, prices: Sequence[int]) -> int | None:
    scores = {price: _score(book, price) for price in prices}
    top = max(scores.values(), default=(0, 0))
    equals = [price for price in prices if scores[price] == top]
    return equals[(len(equals) - 1) // 2] if top[0] else None


def _opens(book: Snapshot, price: int | None) -> Outcome:
    return Outcome(True, price, 0 if price is None else _score(book, price)[0])


def _between_limits(book: Snapshot) -> list[int]:
    limits = [limit for _, limit in book.bids + book.offers if limit is not None]
    return [price for price in book.prices if limits and min(limits) <= price <= max(limits)]


def at_once(book: Snapshot) -> Outcome:
    """What `open` does."""
    low, high = book.away
    return _opens(book, _best(book, [x for x in _between_limits(book) if low <= x <= high]))


def rotation_step(book: Snapshot, messages: int) -> Outcome:
    """What a rotation does next, with all that it needs and so many messages sent."""
    away_bid, away_offer = book.away
    potential = _best(book, _between_limits(book))
    buys_away = away_offer <= book.prices[-1] and _sizes(book, away_offer, 0)[0]
    sells_away = away_bid and _sizes(book, 0, away_bid)[1]
    if potential is None and not buys_away and not sells_away:
        return Outcome(True)
    bid, offer = max(x for x, _ in book.valid_quotes), min(x for _, x in book.valid_quotes)
    low, high = sorted((max(bid, away_bid), min(offer, away_offer)))
    in_range = [x for x in book.prices if low - book.room <= x <= high + book.room]
    if potential is not None and away_bid <= potential <= away_offer:
        if not messages and bid <= potential <= offer:
            return _opens(book, potential)
        if messages and potential in in_range and not _score(book, potential)[1]:
            return _opens(book, potential)
    if messages == 3:
        return _opens(book, _best(book, [x for x in in_range if away_bid <= x <= away_offer]))
    price = away_offer if buys_away else away_bid
    if potential is not None:
        price = min(in_range, key=lambda x: abs(x - potential))
    buying, selling = _sizes(book, price, price)
    return Outcome(False, price, min(buying, selling), buying - selling)
