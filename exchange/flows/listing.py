"""Setting a market up: its filings, classes, series, strategies and members."""

import datetime
from typing import Final

from exchange.flows import opening, quoting
from exchange.flows.ledger import Ledger
from exchange.model.commands import (
    AddMember,
    DefineStrategy,
    Leg,
    ListClass,
    ListSeries,
    SetRules,
    SetupStandard,
)
from exchange.model.reasons import Reason, why
from exchange.model.terms import FILINGS, Role
from exchange.rules.complex_orders.strategies import check_strategy
from exchange.state.book import Book, OptionClass
from exchange.state.complex_book import ComplexBook, Strategy
from exchange.state.market import ROUTERS, Market
from exchange.state.members import ClassRisk, Member

_EXPIRY: Final = datetime.date(2027, 1, 15)
_STANDARD_SERIES: Final = ("C50", "C55", "C60", "P50", "P55")
_STANDARD_MEMBERS: Final[dict[str, Role]] = {
    "PMM": "pmm",
    "MM1": "cmm",
    "MM2": "cmm",
    "MM3": "cmm",
    "BRK": "eam",
    "BRK2": "eam",
}


def set_rules(ledger: Ledger, command: SetRules) -> None:
    if ledger.market.classes:
        ledger.reject(why(Reason.RULES_TOO_LATE))
        return
    ledger.market.before = frozenset(command.before)
    before = " ".join(filing for filing in FILINGS if filing in command.before)
    ledger.note(why(Reason.RULES_CHOSEN, before=before))


def setup_standard(ledger: Ledger, _: SetupStandard) -> None:
    market = ledger.market
    taken = [name for name in ("XYZ", *_STANDARD_SERIES) if _is_listed(market, name)]
    if taken := taken or [name for name in _STANDARD_MEMBERS if name in market.members]:
        ledger.reject(why(Reason.NAME_TAKEN, name=taken[0]))
        return
    list_class(ledger, ListClass("XYZ", "penny"))
    for name in _STANDARD_SERIES:
        strike = int(name[1:]) * 1000
        series = ListSeries(name, "XYZ", _EXPIRY, "call" if name[0] == "C" else "put", strike)
        list_series(ledger, series)
    for name, role in _STANDARD_MEMBERS.items():
        add_member(ledger, AddMember(name, role, () if role == "eam" else ("XYZ",)))
    opening.open_series(ledger, "XYZ")


def list_class(ledger: Ledger, command: ListClass) -> None:
    if _is_free(ledger, command.name):
        ledger.market.classes[command.name] = OptionClass(command.name, command.category)
        ledger.note(why(Reason.CLASS_LISTED, category=command.category), command.name)


def list_series(ledger: Ledger, command: ListSeries) -> None:
    market, name = ledger.market, command.name
    option_class = market.classes[command.option_class]
    if not _is_free(ledger, name):
        return
    values = market.settings.values(option_class.category, option_class.name, name)
    terms = (command.expiry, command.right, command.strike)
    number = len(market.books)
    market.books[name] = Book(name, option_class, *terms, values, "closed", market.now, number)
    option_class.series.append(name)
    listed = why(
        Reason.SERIES_LISTED,
        option_class=option_class.name,
        expiry=str(command.expiry),
        right=command.right,
        strike=command.strike,
    )
    ledger.note(listed, name)


def define_strategy(ledger: Ledger, command: DefineStrategy) -> None:
    market, name, legs = ledger.market, command.name, command.legs
    if refusal := check_strategy(market, legs):
        ledger.reject(refusal, name)
        return
    if not _is_free(ledger, name):
        return
    same = tuple(sorted(legs))
    reverse = tuple(sorted(Leg(-leg.ratio, leg.name) for leg in legs))
    sign = -1 if reverse in market.complex_books else 1
    book = market.complex_books.get(same if sign == 1 else reverse)
    if book is None:
        series = tuple(leg.name for leg in legs if leg.name in market.books)
        option_class = market.books[series[0]].option_class
        book = ComplexBook(name, len(market.complex_books), option_class, legs, series)
        market.complex_books[same] = book
    market.strategies[name] = Strategy(name, legs, book, sign)
    written = " ".join(f"{leg.ratio:+d} {leg.name}" for leg in legs)
    ledger.note(why(Reason.STRATEGY_DEFINED, legs=written, book=book.name, sign=sign), name)


def add_member(ledger: Ledger, command: AddMember) -> None:
    market, name = ledger.market, command.name
    classes = [market.classes[each] for each in command.classes if command.role != "eam"]
    if name in market.members or name in ROUTERS:
        ledger.reject(why(Reason.NAME_TAKEN, name=name))
        return
    if command.role == "pmm":
        if taken := next((each for each in classes if each.pmm), None):
            ledger.reject(why(Reason.SECOND_PMM, pmm=taken.pmm), taken.name, name)
            return
        for option_class in classes:
            option_class.pmm = name
    risk = {each.name: ClassRisk(name, each.name) for each in classes}
    market.members[name] = Member(name, command.role, risk)
    quoting.appoint(market, name)
    ledger.note(why(Reason.MEMBER_ADDED, role=command.role, classes=" ".join(risk)), member=name)


def _is_listed(market: Market, name: str) -> bool:
    return name in market.classes or name in market.books or name in market.strategies


def _is_free(ledger: Ledger, name: str) -> bool:
    """Refuses the command if the name is in use."""
    if taken := _is_listed(ledger.market, name):
        ledger.reject(why(Reason.NAME_TAKEN, name=name))
    return not taken
