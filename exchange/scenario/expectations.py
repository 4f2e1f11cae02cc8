"""What a scenario can claim about a session."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING

from exchange.model.events import Imbalance, Rejected
from exchange.model.prices import Lot, dollars
from exchange.model.terms import SIDES, Side, side_name
from exchange.scenario.grammar import Expectation
from exchange.scenario.slots import lot_text

if TYPE_CHECKING:
    from exchange.scenario.session import Session


def cites(rule: str, wanted: str) -> bool:
    """Whether `rule` is `wanted` or one of its sub-paragraphs."""
    rule, wanted = rule.lower(), wanted.lower()
    return rule == wanted or rule.startswith((f"{wanted}(", f"{wanted}."))


def by_price(lots: Iterable[Lot]) -> tuple[Lot, ...]:
    sizes: Counter[int] = Counter()
    for lot in lots:
        sizes[lot.price] += lot.qty
    return tuple(Lot(qty, price) for price, qty in sorted(sizes.items()))


def lots_text(lots: Iterable[Lot]) -> str:
    return " ".join(map(lot_text, lots)) or "none"


def _sides(got: list[Lot | None], bid: Lot | None, offer: Lot | None) -> tuple[bool, str]:
    return got == [bid, offer], " ".join(map(lot_text, got))


class ExpectFills(Expectation, frozen=True):
    owner: str  # an order's id; with `leg`, that or a member's name in lower case
    leg: str
    lots: tuple[Lot, ...]

    def observe(self, session: Session) -> tuple[bool, str]:
        key = self.owner
        if self.leg:
            record = session.history.order(key)
            is_order = record and record.instrument not in session.market.books
            key = f"{key if is_order else key.upper()}:{self.leg}"
        got = by_price(fill.lot for fill in session.history.fills(key))
        return got == by_price(self.lots), lots_text(got)


class ExpectStatus(Expectation, frozen=True):
    id: str
    status: str
    qty: int | None = None
    rule: str = ""

    def observe(self, session: Session) -> tuple[bool, str]:
        got = session.status(self.id)
        same = got.status == self.status and self.qty in (None, got.qty)
        return same and (not self.rule or cites(got.rule, self.rule)), str(got)


class ExpectBbo(Expectation, frozen=True):
    instrument: str
    bid: Lot | None
    offer: Lot | None

    def observe(self, session: Session) -> tuple[bool, str]:
        got: list[Lot | None] = [None, None]
        if book := session.market.books.get(self.instrument):
            got = [book.sides[side].bbo() for side in SIDES]
        elif strategy := session.market.strategies.get(self.instrument):
            got = [strategy.bbo(side) for side in SIDES]
        return _sides(got, self.bid, self.offer)


class ExpectQuote(Expectation, frozen=True):
    member: str
    series: str
    bid: Lot | None
    offer: Lot | None

    def observe(self, session: Session) -> tuple[bool, str]:
        book = session.market.books.get(self.series)
        quotes = [book.sides[side].quotes.get(self.member) if book else None for side in SIDES]
        got = [Lot(q.open, q.price or 0) if q and q.open else None for q in quotes]
        return _sides(got, self.bid, self.offer)


class ExpectLegging(Expectation, frozen=True):
    series: str
    side: Side
    lot: Lot | None

    def observe(self, session: Session) -> tuple[bool, str]:
        book = session.market.books.get(self.series)
        order = book.sides[self.side].legging if book else None
        got = Lot(order.open, order.price or 0) if order else None
        return got == self.lot, lot_text(got) if got else "none"


class ExpectRouted(Expectation, frozen=True):
    id: str
    exchange: str  # empty for "nothing anywhere"
    lots: tuple[Lot, ...]

    def observe(self, session: Session) -> tuple[bool, str]:
        sent = session.routed(self.id)
        got = ", ".join(f"{exchange} {lots_text(lots)}" for exchange, lots in sent.items())
        holds = sent.get(self.exchange, ()) == by_price(self.lots) if self.exchange else not sent
        return holds, got or "none"


class ExpectState(Expectation, frozen=True):
    name: str
    state: str

    def observe(self, session: Session) -> tuple[bool, str]:
        got = "not listed"
        if book := session.market.books.get(self.name):
            got = book.state
        elif option_class := session.market.classes.get(self.name):
            got = option_class.luld
        return got == self.state, got


class ExpectRotation(Expectation, frozen=True):
    series: str
    stage: str  # or "none"
    messages: int = 0

    @classmethod
    def of(cls, session: Session, series: str) -> ExpectRotation:
        """The one that holds now."""
        book = session.market.books.get(series)
        if book is None or book.rotation is None:
            return cls(series, "none")
        return cls(series, book.rotation.stage, len(book.rotation.messages))

    @property
    def text(self) -> str:
        return f"{self.stage} {self.messages}" if self.stage == "discovery" else self.stage

    def observe(self, session: Session) -> tuple[bool, str]:
        got = self.of(session, self.series)
        return got == self, got.text


class ExpectImbalance(Expectation, frozen=True):
    series: str
    lot: Lot  # the contracts paired, which may be none, at the message's price
    side: Side  # 0 when nothing is left over
    qty: int

    @classmethod
    def of(cls, message: Imbalance) -> ExpectImbalance:
        paired = Lot(message.paired, message.price)
        return cls(message.instrument, paired, message.side, message.qty)

    @property
    def text(self) -> str:
        over = f"{side_name(self.side)} {self.qty}" if self.side else "none"
        return f"{self.lot.qty}@{dollars(self.lot.price)} {over}"

    def observe(self, session: Session) -> tuple[bool, str]:
        if (message := session.history.last_imbalance(self.series)) is None:
            return False, "no message yet"
        got = self.of(message)
        return got == self, got.text


class ExpectAnswer(Expectation, frozen=True):
    accepted: bool
    rule: str = ""

    def observe(self, session: Session) -> tuple[bool, str]:
        last = session.history.last
        if last is None:
            return False, "no command yet"
        for event in last.events:
            if isinstance(event, Rejected):
                holds = not self.accepted and (not self.rule or cites(event.rule, self.rule))
                return holds, f"rejected by {event.rule}"
        return self.accepted, "accepted"


class ExpectCited(Expectation, frozen=True):
    rule: str

    def observe(self, session: Session) -> tuple[bool, str]:
        last = session.history.last
        return _among((event.rule for event in last.events) if last else (), self.rule)


class ExpectViolation(Expectation, frozen=True):
    member: str
    rule: str  # empty for none

    def observe(self, session: Session) -> tuple[bool, str]:
        events = [each.event for each in session.history.violations(self.member)]
        found = [rule for event in events for rule in (event.rule, event.reason.rule)]
        holds, got = _among(found, self.rule)
        return holds if self.rule else not found, got


def _among(rules: Iterable[str], wanted: str) -> tuple[bool, str]:
    distinct = dict.fromkeys(rules)
    return any(cites(rule, wanted) for rule in distinct), " ".join(distinct) or "none"
