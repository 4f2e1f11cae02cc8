"""Dispatch, timers, and the loop that settles each command's knock-on effects."""

import zlib
from collections.abc import Callable
from typing import Any, Final

from exchange import budget, packing
from exchange.flows import (
    auctions,
    broadcasts,
    changes,
    complex_auctions,
    complex_orders,
    directed_orders,
    flash,
    held_orders,
    interruptions,
    legging_evaluation,
    legging_upkeep,
    listing,
    market_makers,
    opening,
    orders,
    parameter_changes,
    quotes,
    quoting,
    responses,
    rotation,
    routing,
    trades,
    underlying,
    working,
)
from exchange.flows.ledger import Ledger
from exchange.flows.office import dispatch as office
from exchange.model import commands
from exchange.model.events import Event
from exchange.model.reasons import Reason, why
from exchange.state.auctions import Auction, ComplexAuction, Route
from exchange.state.complex_book import ComplexBook
from exchange.state.directory import UnknownNameError
from exchange.state.market import Market
from exchange.state.rotation import Rotation
from exchange.state.timers import Subject, Timer

# What may follow an incoming order, most urgent first. Each does at most one thing and says
# whether it did; after every one the list starts again from the top.
_FOLLOW_UP: Final[tuple[Callable[[Ledger], bool], ...]] = (
    market_makers.remove_one_at_risk,  # before anything else can trade with those quotes
    flash.end_one_early,  # an exposed order was here before whatever waits below
    orders.elect_one_stop,
    orders.make_one_regular,  # it regains priority, so it goes ahead of those that have none
    orders.fill_one_contingent,
    complex_orders.trade_one_resting,
    rotation.open_one,
)
# Far beyond any real cascade; it turns a bug that would hang a room into one that is reported.
_MOST_FOLLOW_UPS: Final = 200_000
_MANY_SERIES: Final = 16


class Engine:
    """One market. The same commands always give the same events."""

    __slots__ = ("_ledger", "market")

    def __init__(self) -> None:
        self.market = Market()
        self._ledger = Ledger(self.market)

    def apply(self, command: commands.Command, events: list[Event] | None = None) -> list[Event]:
        """The command's events. They are appended to an empty list, if given, as they happen."""
        ledger = self._ledger
        events = ledger.events = [] if events is None else events
        try:
            _HANDLERS[type(command)](ledger, command)
        except UnknownNameError as unknown:
            ledger.reject(why(Reason.NAME_UNKNOWN, name=str(unknown)), order=_id_of(command))
        _settle(ledger)
        return events

    def copy(self) -> "Engine":
        copied: Engine = packing.loads(packing.dumps(self))
        return copied


def pack(engine: Engine) -> bytes:
    return zlib.compress(packing.dumps(engine), 1)


def unpack(packed: bytes) -> Engine:
    engine: Engine = packing.loads(zlib.decompress(packed))
    return engine


def _id_of(command: commands.Command) -> str:
    return getattr(command, "id", "")


def _settle(ledger: Ledger) -> None:
    if ledger.has_follow_up():
        _follow_up(ledger)
    ledger.market.office.untimed.update(ledger.changed)
    ledger.changed.clear()


def _follow_up(ledger: Ledger) -> None:
    for _ in range(_MOST_FOLLOW_UPS):
        budget.spend(budget.BOOK + len(ledger.changed))
        trades.refresh_reserves(ledger)
        legging_upkeep.recheck(ledger)
        market_makers.choose_backups(ledger)
        if len(ledger.changed) > _MANY_SERIES:
            ledger.set_aside_quiet()
        if not _follow_up_once(ledger):
            break
    else:
        raise RuntimeError("the market did not settle")
    ledger.take_back_settled()
    legging_upkeep.start_timers(ledger)
    ledger.changed_strategies.clear()
    ledger.disturbed.clear()
    ledger.rotations_tested.clear()


def _follow_up_once(ledger: Ledger) -> bool:
    for follow_up in _FOLLOW_UP:  # noqa: SIM110, as `any` takes twice as long
        if follow_up(ledger):
            return True
    return False


def _advance(ledger: Ledger, until: int) -> None:
    market = ledger.market
    while (due := market.timers.next_due) is not None and due <= until:
        quoting.set_stopwatches(market)
        market.now = max(market.now, due)
        budget.spend(budget.BOOK)
        _fire(ledger, *market.timers.pop())
        _settle(ledger)
    quoting.set_stopwatches(market)
    market.now = until


def _fire(ledger: Ledger, timer: Timer, subject: Subject) -> None:
    match subject:
        case ComplexBook():
            legging_evaluation.evaluate(ledger, subject)
        case Rotation():
            rotation.time_is_up(ledger, subject, timer)
        case Route():
            if returned := routing.answer(ledger, subject):
                working.resume(ledger, subject.order, returned)
        case Auction() | ComplexAuction():
            _expire(ledger, subject)
        case _ if subject.place == "directed":
            directed_orders.release(ledger, subject, Reason.DIRECTED_TIMED_OUT)
        case _:
            working.end_posting(ledger, subject)


def _expire(ledger: Ledger, auction: Auction | ComplexAuction) -> None:
    expired = broadcasts.under_its_rule(auction, why(Reason.AUCTION_EXPIRED))
    if isinstance(auction, ComplexAuction):
        end = complex_orders.end_exposure if auction.kind == "complex" else complex_auctions.end
        end(ledger, auction, expired)
    elif auction.kind == "flash":
        flash.end(ledger, auction, expired)
    elif auction.kind == "directed":
        directed_orders.end_broadcast(ledger, auction, expired)
    else:
        auctions.end(ledger, auction, expired)


def _wait(ledger: Ledger, command: commands.Wait) -> None:
    _advance(ledger, ledger.market.now + command.ms)


def _set_date(ledger: Ledger, command: commands.SetDate) -> None:
    another_day = command.date != ledger.market.date
    if (start := interruptions.end_day(ledger, command)) is not None:
        _settle(ledger)
        _advance(ledger, start)
        ledger.note(why(Reason.NEW_DAY, date=str(command.date)))
        if another_day:
            office.start_day(ledger)


def _enter_order(ledger: Ledger, command: commands.EnterOrder) -> None:
    if command.instrument in ledger.market.strategies:
        complex_orders.enter(ledger, command)
    else:
        orders.enter(ledger, command)


def _start_auction(ledger: Ledger, command: commands.StartAuction) -> None:
    if command.series in ledger.market.strategies:
        complex_auctions.start(ledger, command)
    else:
        auctions.start(ledger, command)


def _set_state(ledger: Ledger, command: commands.SetState) -> None:
    flows = {
        "open": opening.open_series,
        "halted": interruptions.halt,
        "closed": interruptions.close,
    }
    flows[command.state](ledger, command.target)


_HANDLERS: Final[dict[type[commands.Command], Callable[[Ledger, Any], None]]] = {
    commands.SetRules: listing.set_rules,
    commands.SetupStandard: listing.setup_standard,
    commands.ListClass: listing.list_class,
    commands.ListSeries: listing.list_series,
    commands.DefineStrategy: listing.define_strategy,
    commands.AddMember: listing.add_member,
    commands.SetParameter: parameter_changes.set_parameter,
    commands.SetDefault: parameter_changes.set_default,
    commands.SetDate: _set_date,
    commands.EnterOrder: _enter_order,
    commands.EnterQuote: quotes.enter,
    commands.Cancel: changes.cancel,
    commands.Modify: changes.modify,
    commands.StartAuction: _start_auction,
    commands.Respond: responses.respond,
    commands.SetRisk: market_makers.set_risk,
    commands.SetMarketWideRisk: market_makers.set_market_wide,
    commands.GeminiRemoval: market_makers.gemini_removal,
    commands.Reenter: market_makers.reenter,
    commands.VolunteerBackup: market_makers.volunteer,
    commands.AcceptDirected: directed_orders.elect,
    commands.Release: held_orders.release,
    commands.FillHeld: held_orders.fill,
    commands.AwayQuote: routing.quote_away,
    commands.SetState: _set_state,
    commands.Rotate: rotation.rotate,
    commands.SetStockHalt: interruptions.set_stock_halt,
    commands.SetLuld: underlying.set_luld,
    commands.StockQuote: underlying.quote_stock,
    commands.SetRouter: routing.set_router,
    commands.Wait: _wait,
    **office.HANDLERS,
}
