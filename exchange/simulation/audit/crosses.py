"""Counter-sides, auctions on strategies, and the bounds on a strategy's price."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Final

from exchange.model import events as e
from exchange.model.commands import Command, EnterOrder, StartAuction
from exchange.model.reasons import Reason
from exchange.model.terms import BUY, SIDES, Side
from exchange.simulation import twin
from exchange.simulation.audit.breach import require
from exchange.simulation.audit.prices import book_best
from exchange.state.market import Market

ONE_PIM: Final = "a series or strategy runs one PIM at most"
PARTIES: Final = "a counter-side's parties share pro-rata"
INSIDE: Final = "a cross on a strategy starts within the legs' market"
BOUNDED: Final = "a protected vertical stays within its bounds"


class Crosses:
    def __init__(self) -> None:
        self._left: dict[str, dict[str, int]] = {}  # each counter-side's parties, and their sizes
        self._at_market: set[str] = set()

    def check(self, market: Market, command: Command, events: Sequence[e.Event]) -> None:
        """For a command that was accepted."""
        if isinstance(command, StartAuction):
            self._started(market, command)
        elif isinstance(command, EnterOrder) and command.instrument in market.strategies:
            for side in SIDES if command.price is not None else ():
                _check_bounds(market, command.instrument, side, command.price or 0)
            self._at_market.update([command.id] if command.price is None else ())
        got: dict[tuple[str, int], Counter[str]] = defaultdict(Counter)
        for event in events:
            if isinstance(event, e.Traded) and event.maker.kind == "contra":
                got[event.maker.order, event.price][event.maker.member] += event.qty
            elif isinstance(event, e.Modified) and event.price is not None:
                self._at_market.discard(event.order)
            elif isinstance(event, e.ComplexFilled):
                got[event.order, event.price][event.member] += event.qty
                ordinary = event.reason in (Reason.LEGGED_IN, Reason.COMPLEX_BOOK_TRADE)
                if ordinary and event.order in self._at_market:
                    _check_bounds(market, event.instrument, event.side, event.price)
        for (name, price), shares in got.items():
            if left := self._left.get(name):
                expected = twin.pro_rata(shares.total(), left)
                require(shares == expected, PARTIES, f"{name} at {price}: {shares}, not {expected}")
                self._left[name] = {party: size - shares[party] for party, size in left.items()}

    def _started(self, market: Market, command: StartAuction) -> None:
        parties = {name: qty or command.qty for name, qty in command.contra}
        if len(parties) == len(command.contra):
            self._left[f"{command.id}.contra"] = parties or {command.member: command.qty}
        strategy = market.strategies.get(command.series)
        running = (strategy.book if strategy else market.books[command.series]).auctions
        require(sum(each.kind == "pim" for each in running) <= 1, ONE_PIM, command.series)
        for side in SIDES if strategy else ():
            net = legs_net(market, command.series, side)
            room = 1 if command.mechanism == "pim" else 0
            require(net is None or side * (command.price - net) >= room, INSIDE, f"they make {net}")


def legs_net(market: Market, strategy: str, side: Side) -> int | None:
    """The net bid or offer of a strategy of options, from its legs' book bests."""
    net = 0
    for ratio, name in market.strategies[strategy].legs:
        book = market.books.get(name)
        price = book and book_best(book, side if ratio > 0 else -side)
        if not price:
            return None
        net += ratio * price
    return net


def _check_bounds(market: Market, strategy: str, side: Side, price: int) -> None:
    """Call verticals only: no buying above the cap, and no selling under the floor."""
    legs = sorted(market.strategies[strategy].legs)
    books = [market.books.get(leg.name) for leg in legs]
    if [leg.ratio for leg in legs] != [-1, 1] or not (books[0] and books[1]):
        return
    sold, bought, values = books[0], books[1], books[0].values
    if not values.strategy_protection or {sold.right, bought.right} != {"call"}:
        return
    if sold.expiry != bought.expiry or sold.strike == bought.strike:
        return
    turn, gap = (1 if bought.strike < sold.strike else -1), abs(sold.strike - bought.strike) // 10
    amount = values.strategy_buffer_amount
    cap = gap + min(amount, gap * values.strategy_buffer_percent // 10_000)
    holds = turn * price <= cap if turn * side == BUY else turn * price >= -amount
    require(holds, BOUNDED, f"{strategy} at {price}")
