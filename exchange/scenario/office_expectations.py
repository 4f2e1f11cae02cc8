"""What a scenario can claim about the back office."""

from __future__ import annotations

from typing import TYPE_CHECKING

from exchange.model.prices import Lot, dollars, percentage
from exchange.model.reasons import Reason
from exchange.model.terms import Side, side_name
from exchange.rules.office import claims, quoting, recovery_test
from exchange.scenario.grammar import Expectation
from exchange.scenario.slots import lot_text

if TYPE_CHECKING:
    from exchange.scenario.session import Session


class ExpectIncident(Expectation, frozen=True):
    incident: str
    status: str

    def observe(self, session: Session) -> tuple[bool, str]:
        got = session.market.office.incidents[self.incident].status
        return got == self.status, got


class ExpectError(Expectation, frozen=True):
    position: str
    side: Side = 0
    lot: Lot | None = None  # None for no such position
    status: str = ""
    gain: int | None = None

    def observe(self, session: Session) -> tuple[bool, str]:
        got = session.market.office.positions.get(self.position)
        if got is None:
            return self.lot is None, "none"
        lot = Lot(got.qty, got.price)
        same = (got.side, lot, got.status) == (self.side, self.lot, self.status)
        gain = "" if got.gain is None else f" gain={dollars(got.gain)}"
        text = f"{side_name(got.side)} {lot_text(lot)} {got.status}{gain}"
        return same and self.gain in (None, got.gain), text


class ExpectNotice(Expectation, frozen=True):
    member: str
    orders: tuple[str, ...]

    def observe(self, session: Session) -> tuple[bool, str]:
        events = (decision.event for decision in session.market.office.record)
        got = [e.order for e in events if e.reason is Reason.NOTICE and e.member == self.member]
        return sorted(got) == sorted(self.orders), " ".join(got) or "none"


class ExpectNullified(Expectation, frozen=True):
    trade: int
    answer: str

    def observe(self, session: Session) -> tuple[bool, str]:
        request = session.market.office.nullifications.get(self.trade)
        got = "no" if request is None else "pending" if request.awaited else "yes"
        return got == self.answer, got


class ExpectPosition(Expectation, frozen=True):
    member: str
    instrument: str
    qty: int
    cash: int | None = None

    def observe(self, session: Session) -> tuple[bool, str]:
        held = session.history.positions(self.member).get((self.member, self.instrument))
        qty, cash = (held.qty, held.cash) if held else (0, 0)
        return qty == self.qty and self.cash in (None, cash), f"{qty} cash={dollars(cash)}"


class ExpectAward(Expectation, frozen=True):
    claim: str
    amount: int

    def observe(self, session: Session) -> tuple[bool, str]:
        office = session.market.office
        if (claim := office.claims.get(self.claim)) is None:
            return False, "no such claim"
        got = claims.award(claim, claims.capped_total(office, claim.day))
        return got == self.amount, dollars(got)


class ExpectQuoting(Expectation, frozen=True):
    member: str
    option_class: str
    share: int | None

    def observe(self, session: Session) -> tuple[bool, str]:
        member = session.market.members.get(self.member)
        report = quoting.report(session.market, [member] if member else [])
        got = next((each.share for each in report if each.option_class == self.option_class), None)
        return got == self.share, "none" if got is None else f"{percentage(got)}%"


class ExpectRouterTest(Expectation, frozen=True):
    standing: str

    def observe(self, session: Session) -> tuple[bool, str]:
        got = recovery_test.status(session.market)
        return got == self.standing, got
