"""Staff setting and unsetting parameters."""

from exchange import budget
from exchange.flows import legging_upkeep
from exchange.flows.ledger import Ledger
from exchange.model.commands import SetDefault, SetParameter
from exchange.model.parameters import PARAMETERS, Parameter
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import CATEGORIES
from exchange.state.book import Book
from exchange.state.directory import UnknownNameError
from exchange.state.market import Market


def set_parameter(ledger: Ledger, command: SetParameter) -> None:
    market, scope, value = ledger.market, command.scope, command.value
    parameter, books = _parameter(command.name), _books_in(market, scope)
    figures = {"name": parameter.name, "scope": scope, "value": value}
    refusal = _check_range(parameter, scope, value)
    if scope in market.books and not parameter.per_series:
        refusal = why(Reason.PARAMETER_NOT_PER_SERIES, **figures)
    if refusal:
        ledger.reject(refusal.citing(parameter.rule))
        return

    was = market.settings.explicit.pop((scope, parameter.name), None)
    if value is not None:
        market.settings.explicit[scope, parameter.name] = value
    reason = Reason.PARAMETER_UNSET if value is None else Reason.PARAMETER_SET
    ledger.note(why(reason, was=was, **figures).citing(parameter.rule))
    _apply(ledger, books, parameter)


def set_default(ledger: Ledger, command: SetDefault) -> None:
    market, parameter = ledger.market, _parameter(command.name)
    if refusal := _check_range(parameter, command.category, command.value):
        ledger.reject(refusal.citing(parameter.rule))
        return
    market.settings.defaults[command.category, parameter.name] = command.value
    _apply(ledger, _books_in(market, command.category), parameter)


def _parameter(name: str) -> Parameter:
    if name not in PARAMETERS:
        raise UnknownNameError(name)
    return PARAMETERS[name]


def _check_range(parameter: Parameter, scope: str, value: int | None) -> Why | None:
    low, high = parameter.low, parameter.high
    if value is None or (low <= value and (high is None or value <= high)):
        return None
    name = parameter.name
    return why(
        Reason.PARAMETER_OUT_OF_RANGE, name=name, scope=scope, value=value, low=low, high=high
    )


def _books_in(market: Market, scope: str) -> list[Book]:
    if scope == "all" or scope in CATEGORIES:
        return [b for b in market.books.values() if scope in ("all", b.option_class.category)]
    return market.books_of(scope)


def _apply(ledger: Ledger, books: list[Book], parameter: Parameter) -> None:
    settings = ledger.market.settings
    for book in books:
        budget.spend(4 * budget.BOOK)
        option_class = book.option_class
        values = settings.values(option_class.category, option_class.name, book.name)
        if values == book.values:
            continue
        book.values = values
        ledger.changed[book] = None
        if parameter.name in ("legging", "legging-limit"):
            ledger.disturb(book)
        for side in book.sides.values():
            if side.legging and not values.legging:
                legging_upkeep.remove(ledger, side.legging, why(Reason.LEGGING_OFF))
