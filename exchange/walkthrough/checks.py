"""The checks that an order met on entry, in the engine's order, each with its figures."""

from collections.abc import Iterator
from typing import Final, NamedTuple

from msgspec.structs import replace

from exchange.explain import because
from exchange.explain.wording import count, name_of
from exchange.model import events as e
from exchange.model.catalogue import RULES
from exchange.model.commands import Command, EnterOrder, StartAuction
from exchange.model.prices import dollars, increment
from exchange.model.reasons import Reason, Why
from exchange.model.terms import BUY, SELL
from exchange.rules import auction_entry, entry
from exchange.rules.complex_orders.protections import strategy_bounds
from exchange.state.book import Book
from exchange.state.complex_book import Strategy
from exchange.state.market import Market
from exchange.walkthrough.pictures import Check

_FAR: Final = 10**12


class _Test(NamedTuple):
    check: Check
    failures: tuple[Reason, ...]


def checks_of(market: Market, command: Command, answer: e.Event) -> tuple[Check, ...]:
    """`answer` is the acceptance or the rejection, as the viewer may see it."""
    tests = list(_tests(market, command))
    if not isinstance(answer, e.Rejected):
        return tuple(test.check for test in tests)
    cause = because(Why(answer.reason, answer.figures))
    for position, test in enumerate(tests):
        if answer.reason in test.failures:
            return (
                *(each.check for each in tests[:position]),
                replace(test.check, detail=cause, rule=answer.rule, result="failed"),
                *(replace(x.check, detail="", result="not reached") for x in tests[position + 1 :]),
            )
    name = RULES[answer.rule].title if answer.rule in RULES else "Entry"
    return (Check(name, cause, answer.rule, "failed"),)


def _test(name: str, detail: str, *failures: Reason, rule: str = "") -> _Test:
    return _Test(Check(name, detail, rule or failures[0].rule), failures)


def _tests(market: Market, command: Command) -> Iterator[_Test]:
    if not isinstance(command, EnterOrder | StartAuction):
        return
    name = command.instrument if isinstance(command, EnterOrder) else command.series
    series = market.strategies[name].book.series if name in market.strategies else (name,)
    if not all(each in market.books for each in series):
        return
    most = min(market.books[each].values.max_size for each in series)
    yield _test("Size", f"{command.qty:,} is within the limit of {most:,}.", Reason.TOO_LARGE)
    if name in market.strategies:
        yield from _of_strategy(market, market.strategies[name], command)
    elif isinstance(command, StartAuction):
        yield from _of_auction(market.books[name], command)
    else:
        yield from _of_order(market, market.books[name], command)


def _of_strategy(
    market: Market, strategy: Strategy, command: EnterOrder | StartAuction
) -> Iterator[_Test]:
    if isinstance(command, StartAuction):
        rule = auction_entry.ENTRY_RULES[command.mechanism]
        yield _test("The legs", "Every leg is open.", Reason.AUCTION_LEG_NOT_OPEN, rule=rule)
        if (least := auction_entry.LEAST_SIZE[command.mechanism]) > 1:
            detail = f"Every leg has {count(least, 'contract')} or more."
            yield _test("Least size", detail, Reason.AUCTION_LEG_TOO_SMALL, rule=rule)
        detail = f"The legs and the complex book allow a cross at {dollars(command.price)}."
        yield _test("Net price", detail, Reason.AUCTION_NET_PRICE, rule=rule)
    elif command.price is not None and (bounds := strategy_bounds(market, strategy)):
        ends = ((bounds.low, "at least"), (bounds.high, "at most"))
        within = " and ".join(f"{word} {dollars(end)}" for end, word in ends if end is not None)
        detail = f"This {bounds.shape.name} must be priced {within}."
        yield _test("Strategy bounds", detail, Reason.OUTSIDE_STRATEGY_BOUNDS)


def _of_order(market: Market, book: Book, order: EnterOrder) -> Iterator[_Test]:
    if order.price is not None:
        step = dollars(increment(book.option_class.category, order.price))
        detail = f"{dollars(order.price)} is a multiple of {step}."
        yield _test("Increment", detail, Reason.OFF_INCREMENT)
    # A stop order meets the rest when it is elected.
    if order.flags.stop is not None or book.state != "open":
        return
    if order.price is not None:
        yield _limit_price(market, book, order, order.price)
        return
    old = "protections" in market.before
    luld = Reason.OLD_LULD_MARKET_ORDER if old else Reason.LULD_MARKET_ORDER
    yield _test("The stock", "It is in neither a Limit nor a Straddle State.", luld)
    if not old:
        bid, offer = (book.sides[side].nbbo_price() or 0 for side in (BUY, SELL))
        width = f"{dollars(offer)} − {dollars(bid)} = {dollars(offer - bid)}"
        detail = f"{width}, and {dollars(book.values.market_spread)} is allowed."
        yield _test("Width of the NBBO", detail, Reason.SPREAD_TOO_WIDE)


def _limit_price(market: Market, book: Book, order: EnterOrder, price: int) -> _Test:
    word, beyond = ("offer", "above") if order.side == BUY else ("bid", "below")
    # The rule gives its own figures when asked about a price that is sure to fail.
    refusal = entry.check_prices(market, book, order.side, order.side * _FAR)
    best, allowed = (refusal.figures.get(x) if refusal else None for x in ("best", "allowed"))
    if not (isinstance(best, int) and isinstance(allowed, int)):
        detail = f"There is no {word} here to measure it against."
    elif (through := order.side * (price - best)) <= 0:
        detail = f"{dollars(price)} is not {beyond} the best {word} of {dollars(best)}."
    else:
        detail = (
            f"{dollars(price)} is {dollars(through)} {beyond} the best {word} of {dollars(best)}, "
            f"and {dollars(allowed)} is allowed."
        )
    return _test("Limit price", detail, Reason.LIMIT_TOO_FAR)


def _of_auction(book: Book, command: StartAuction) -> Iterator[_Test]:
    mechanism = command.mechanism
    rule = auction_entry.ENTRY_RULES[mechanism]
    yield _test("The series", f"{book.name} is open.", Reason.AUCTION_NOT_OPEN, rule=rule)
    if (least := auction_entry.LEAST_SIZE[mechanism]) > 1:
        detail = f"A {name_of(mechanism)} needs {count(least, 'contract')} or more."
        yield _test("Least size", detail, Reason.AUCTION_TOO_SMALL, rule=rule)
    if mechanism != "block":
        prices = (book.sides[side].nbbo_price() for side in (BUY, SELL))
        nbbo = " × ".join("none" if price is None else dollars(price) for price in prices)
        failures = (Reason.PIM_PRICE, Reason.PIM_SMALL_ORDER, Reason.AUCTION_OUTSIDE_NBBO)
        detail = f"{dollars(command.price)} is at or inside the NBBO of {nbbo}."
        yield _test("Crossing price", detail, *failures, rule=rule)
