"""What has become of an order's contracts so far."""

from collections import Counter
from collections.abc import Iterable

from exchange.model import events as e
from exchange.model.prices import dollars
from exchange.model.reasons import Reason
from exchange.model.terms import BUY, Side
from exchange.walkthrough.past import PastFill
from exchange.walkthrough.steps import Part


def did(side: Side) -> str:
    return "bought" if side == BUY else "sold"


class Tally:
    """It counts events alone, so that a test can hold it against the engine's state."""

    def __init__(self, keys: frozenset[str]) -> None:
        self._keys = keys
        self._fills: Counter[tuple[Side, int, str]] = Counter()
        self.open = self.routed = self.cancelled = self.rejected = 0

    def fill(self, side: Side, qty: int, price: int, exchange: str = "") -> None:
        if qty:
            self._fills[side, price, exchange] += qty
            self.open -= qty

    def catch_up(self, fills: Iterable[PastFill], outstanding: int) -> None:
        """Takes in commands that were not replayed."""
        for each in fills:
            self.fill(each.side, each.qty, each.price, each.exchange)
        self.open, self.routed = outstanding, 0

    def start_from(self, outstanding: int) -> None:
        """Begins afresh, as each quote does."""
        self._fills.clear()
        self.open, self.cancelled = outstanding, 0

    def count(self, event: e.Event) -> None:
        """Takes in any event but a trade in a series, which its step counts a price at a time."""
        if event.order not in self._keys:
            return
        match event:
            case e.Accepted():
                self.open = event.qty
            case e.Quoted():
                self.start_from(sum(lot.qty for lot in (event.bid, event.offer) if lot))
            case e.Modified():
                self.open += event.qty - event.was_qty
            case e.Cancelled():
                recalled = max(0, event.qty - self.open)
                self.routed -= recalled
                self.open -= event.qty - recalled
                self.cancelled += event.qty
            case e.Routed():
                self.open -= event.qty
                self.routed += event.qty
            case e.AwayFilled() if event.reason is Reason.AWAY_FILL:
                self._come_back(event.qty)
                self.fill(event.side, event.qty, event.price, event.exchange)
            case e.ComplexFilled():
                self.fill(event.side, event.qty, event.price)
            case e.Noted() if event.reason in (Reason.ROUTE_RETURNED, Reason.ROUTE_RELEASED):
                self._come_back(int(event.figures["qty"] or 0))

    def parts(self, waiting: str) -> tuple[Part, ...]:
        """`waiting` is the word for those still open."""
        fills = [
            Part("away", qty, f"{qty:,} {did(side)} at {dollars(price)} on {exchange}", price)
            if exchange
            else Part("filled", qty, f"{qty:,} {did(side)} at {dollars(price)}", price)
            for (side, price, exchange), qty in self._fills.items()
        ]
        rest = (
            Part("routed", self.routed, f"{self.routed:,} routed"),
            Part("open", self.open, f"{self.open:,} {waiting}"),
            Part("cancelled", self.cancelled, f"{self.cancelled:,} cancelled"),
            Part("rejected", self.rejected, f"{self.rejected:,} rejected"),
        )
        return (*fills, *(part for part in rest if part.qty))

    def outcome(self, waiting: str) -> str:
        """As in `120 bought, 20 cancelled`."""
        sides: Counter[Side] = Counter()
        for (side, _, _), qty in self._fills.items():
            sides[side] += qty
        rest = (part.text for part in self.parts(waiting) if part.price is None)
        return ", ".join((*(f"{qty:,} {did(side)}" for side, qty in sides.items()), *rest))

    def _come_back(self, qty: int) -> None:
        qty = min(qty, self.routed)
        self.routed -= qty
        self.open += qty
