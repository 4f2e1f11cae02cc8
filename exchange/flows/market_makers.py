"""Rule 804(g) risk removals, and the old Back-Up PMM."""

from collections.abc import Iterable
from fractions import Fraction

from exchange.flows.ledger import Ledger
from exchange.model.commands import (
    GeminiRemoval,
    Reenter,
    SetMarketWideRisk,
    SetRisk,
    VolunteerBackup,
)
from exchange.model.reasons import Reason, Why, why
from exchange.rules import quote_risk
from exchange.rules.backup_pmm import backup_pmm
from exchange.state.book import Book
from exchange.state.members import Member


def set_risk(ledger: Ledger, command: SetRisk) -> None:
    market = ledger.market
    member, name = market.members[command.member], market.classes[command.option_class].name
    risk = member.risk.get(name)
    if risk is None:
        ledger.reject(why(Reason.NOT_APPOINTED, option_class=name), name, member.name)
        return
    risk.period = command.period or risk.period
    for counter in quote_risk.COUNTERS:
        if (threshold := getattr(command, counter)) is not None:
            risk.thresholds[counter] = threshold
    limits = quote_risk.thresholds(market, risk)
    figures = {counter: limits.get(counter) for counter in quote_risk.COUNTERS}
    ledger.note(why(Reason.RISK_SET, period=risk.period, **figures), name, member.name)


def set_market_wide(ledger: Ledger, command: SetMarketWideRisk) -> None:
    if member := _market_maker(ledger, command.member):
        risk = member.market_wide
        risk.period = command.period or risk.period
        risk.threshold = risk.threshold if command.removals is None else command.removals
        risk.gemini = risk.gemini if command.gemini is None else command.gemini
        removals = quote_risk.removals_threshold(ledger.market, risk)
        figures = {"period": risk.period, "removals": removals, "gemini": int(risk.gemini)}
        ledger.note(why(Reason.MARKET_WIDE_SET, **figures), member=member.name)


def gemini_removal(ledger: Ledger, command: GeminiRemoval) -> None:
    if member := _market_maker(ledger, command.member):
        counts = member.market_wide.gemini
        ledger.note(why(Reason.GEMINI_REMOVAL, counts=int(counts)), member=member.name)
        if counts:
            _count_removal(ledger, member)


def reenter(ledger: Ledger, command: Reenter) -> None:
    if member := _market_maker(ledger, command.member):
        risk = member.market_wide
        reason = Reason.REENTERED if risk.removed else Reason.NOT_REMOVED
        if risk.removed:
            risk.removed = False
            risk.removals.clear()
        ledger.note(why(reason), member=member.name)


def remove_one_at_risk(ledger: Ledger) -> bool:
    market = ledger.market
    while ledger.executed:
        risk = next(iter(ledger.executed))
        del ledger.executed[risk]
        risk.forget_expired(market.now)
        if over := quote_risk.exceeded(market, risk):
            counter, value, threshold = over
            # A percentage goes in hundredths, rounded up so that it reads as over its threshold.
            shown = -(-100 * Fraction(value) // 1) if counter == "percent" else int(value)
            figures = {"value": shown, "threshold": threshold, "period": risk.period}
            if counter == "percent" and quote_risk.by_class(market, risk):
                traded = risk.totals.volume
                figures |= {"traded": traded, "quoted": quote_risk.quoted_size(market, risk)}
            exceeded = why(Reason.RISK_EXCEEDED, counter=counter, **figures)
            ledger.note(exceeded, risk.option_class, risk.member)
            member = market.members[risk.member]
            _remove_quotes(ledger, member, [risk.option_class], why(Reason.RISK_REMOVED))
            risk.forget_all()
            _count_removal(ledger, member)
            return True
    return False


def volunteer(ledger: Ledger, command: VolunteerBackup) -> None:
    market = ledger.market
    member = market.members[command.member]
    if "protections" not in market.before:
        ledger.reject(why(Reason.BACKUP_ENDED), member=member.name)
    elif member.role != "cmm":
        ledger.reject(why(Reason.BACKUP_NOT_CMM), member=member.name)
    else:
        member.backup = command.on
        ledger.note(why(Reason.BACKUP_VOLUNTEERED, on=int(command.on)), member=member.name)
        for name in member.classes:
            ledger.changed.update(dict.fromkeys(market.books_of(name)))


def choose_backups(ledger: Ledger) -> None:
    if "protections" in ledger.market.before:
        for book in ledger.changed:
            choose_backup(ledger, book)


def choose_backup(ledger: Ledger, book: Book) -> None:
    chosen = backup_pmm(ledger.market, book)
    if chosen != book.backup_pmm:
        if book.backup_pmm:
            ledger.note(why(Reason.BACKUP_STEPPED_DOWN), book.name, book.backup_pmm)
        if chosen:
            ledger.note(why(Reason.BACKUP_CHOSEN), book.name, chosen)
        book.backup_pmm = chosen


def _market_maker(ledger: Ledger, name: str) -> Member | None:
    member = ledger.market.members[name]
    if member.role == "eam":
        ledger.reject(why(Reason.NOT_A_MARKET_MAKER), member=name)
        return None
    return member


def _count_removal(ledger: Ledger, member: Member) -> None:
    market, risk = ledger.market, member.market_wide
    risk.removals.append(market.now)
    while market.now - risk.removals[0] >= risk.period:
        risk.removals.popleft()
    count, threshold = len(risk.removals), quote_risk.removals_threshold(market, risk)
    if threshold is not None and count > threshold and not risk.removed:
        risk.removed = True
        figures = {"removals": count, "threshold": threshold, "period": risk.period}
        ledger.note(why(Reason.MARKET_WIDE_EXCEEDED, **figures), member=member.name)
        _remove_quotes(ledger, member, member.classes, why(Reason.MARKET_WIDE_REMOVED))


def _remove_quotes(ledger: Ledger, member: Member, classes: Iterable[str], cause: Why) -> None:
    ledger.retest_rotations()
    for name in classes:
        for book in ledger.market.books_of(name):
            for side in book.sides.values():
                if quote := side.quotes.get(member.name):
                    ledger.cancel(quote, cause)
