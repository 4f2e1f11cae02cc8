"""Positions, valued at current prices."""

from collections import defaultdict
from typing import NamedTuple

from exchange.model.terms import BUY, SELL, SHARES_PER_CONTRACT
from exchange.scenario.session import Session
from exchange.state.market import Market


class Holding(NamedTuple):
    """A member's position in one instrument, with its profit or loss."""

    instrument: str
    bought: int
    sold: int
    mark: int | None  # cents for one contract, or for 100 shares
    gain: int | None  # cents; unknown for an open position with no mark


def mark(market: Market, instrument: str) -> int | None:
    """The middle of the NBBO, or else the last trade. For a stock, the middle of its quote."""
    book = market.books.get(instrument)
    if book is None:
        stock = market.classes[instrument].stock
        return sum(stock.values()) * SHARES_PER_CONTRACT // 2 if stock else None
    bid, offer = book.sides[BUY].nbbo_price(), book.sides[SELL].nbbo_price()
    if bid is not None and offer is not None:
        return (bid + offer) * SHARES_PER_CONTRACT // 2
    return book.last_trade.price * SHARES_PER_CONTRACT if book.last_trade else None


def holdings(session: Session, member: str = "") -> dict[str, list[Holding]]:
    """Valued positions by member, for the named member or else for all."""
    found = defaultdict(list)
    marks: dict[str, int | None] = {}
    for (holder, instrument), position in sorted(session.history.positions(member).items()):
        if instrument not in marks:
            marks[instrument] = mark(session.market, instrument)
        each = marks[instrument]
        gain = None if each is None and position.qty else position.cash + position.qty * (each or 0)
        found[holder].append(Holding(instrument, position.bought, position.sold, each, gain))
    return found


def total_gain(held: list[Holding]) -> int:
    return sum(holding.gain or 0 for holding in held)
