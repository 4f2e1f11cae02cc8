"""What a member may see of an event. Whatever is not allowed here is withheld."""

from collections.abc import Collection
from typing import Final, TypeVar

from msgspec.structs import replace

from exchange.explain.clauses import CLAUSES
from exchange.explain.facts import lots
from exchange.explain.feed import LONE_TRADES
from exchange.explain.wording import open_figures
from exchange.model import events as e
from exchange.model.reasons import STRATEGY_AUCTION_TRADES, Reason, Why

E = TypeVar("E", bound=e.Explained)

# Its capacity and kind mean nothing.
ANONYMOUS: Final = e.Party("", "", "firm", "order")

# What is told to everyone, with the figures that go with it.
PUBLIC: Final[dict[Reason, tuple[str, ...]]] = {
    Reason.RULES_CHOSEN: ("before",),
    Reason.CLASS_LISTED: ("category",),
    Reason.SERIES_LISTED: ("option_class", "expiry", "right", "strike"),
    Reason.STRATEGY_DEFINED: ("legs",),
    Reason.NEW_DAY: ("date",),
    Reason.PARAMETER_SET: ("name", "scope", "value", "was"),
    Reason.PARAMETER_UNSET: ("name", "scope", "was"),
    Reason.AWAY_QUOTED: ("exchange", "bid", "bid_qty", "offer", "offer_qty"),
    Reason.STOCK_QUOTED: ("bid", "offer"),
    Reason.LULD_CHANGED: ("bid", "offer", "lower", "upper"),
    Reason.ROUTER_CHANGED: ("up", "router"),
    Reason.INCIDENT_OPENED: ("incident", "where"),
    Reason.INCIDENT_CLOSED: ("incident",),
    Reason.NULLIFIED: ("trade", "qty", "price"),
    Reason.OPENING_PRICE: ("price", "volume"),
    Reason.ROTATION_STARTED: ("count", "in_class"),
    Reason.ROTATION_WAITING: ("need", "state", "bid", "offer", "widest", "until"),
    Reason.ROTATION_AWAITS_PMM: ("widest",),
    Reason.ROTATION_SET_BACK: ("messages",),
    Reason.ROTATION_STOPPED: ("state",),
    Reason.IMBALANCE: (),
    Reason.OPENS_WITH_NO_TRADE: (),
    Reason.OPENS_AT_ONCE: ("price", "bid", "offer"),
    Reason.OPENS_IN_RANGE: ("price", "low", "high"),
    Reason.OPENING_FORCED: ("traded", "low", "high"),
    Reason.STOCK_HALTED: ("changed",),
    Reason.STOCK_RESUMED: ("changed",),
    Reason.CONTINGENT_BROADCAST: ("side", "qty", "price", "minimum"),
}

# A market maker hears of an order put in its hands. The figure names that market maker.
_HOLDER: Final = {
    Reason.DIRECTED_HELD: "market_maker",
    Reason.DIRECTED_GUARANTEE: "market_maker",
    Reason.DIRECTED_RELEASED: "market_maker",
    Reason.DIRECTED_TIMED_OUT: "market_maker",
    Reason.DIRECTED_INTO_PIM: "market_maker",
    Reason.HELD_FOR_PMM: "pmm",
}
# These are filed under the held order's member, but answer the market maker who holds it.
_HOLDERS_REFUSALS: Final = (
    Reason.PMM_FILL_PRICE,
    Reason.PMM_FILL_NOT_OPEN,
    Reason.MORE_THAN_HELD,
    Reason.DIRECTED_WHOLE,
)
# Every field of these is the member's own.
_WHOLLY_OWN: Final = (e.Accepted, e.Rested, e.Quoted, e.ComplexFilled, e.Routed, e.LeggingPlaced)
# A tape says that a trade came from one of these. Any other rule would say who the maker was.
_TRADE_CONDITIONS: Final = ("701", "716(c)", "716(d)", "716(e)", "723(d)")
# It also says that a print is one leg of a trade between complex orders.
LEG_PRINTS: Final = (Reason.COMPLEX_BOOK_TRADE, *STRATEGY_AUCTION_TRADES.values())


def visible(event: e.Event, member: str, *, sent: bool = False) -> e.Event | None:
    """The event as `member` may see it, or as an observer may if that is empty.

    `sent` says that it came of this viewer's own command, so that a refusal is theirs to read.
    """
    own = bool(member) and event.member == member
    match event:
        case e.Traded():
            return _trade(event, member)
        case e.Allocated():
            return _allocation(event, member)
        case e.BroadcastStarted() | e.BroadcastEnded():
            return _broadcast(event, own=own)
        case e.StateChanged():
            # The count of orders includes stops.
            return replace(event, quotes_cancelled=0, orders_kept=0)
        case e.RotationEnded():
            return _explained(replace(event, interest=()), member, own=False)
        case e.Rejected() if sent:
            return _with_open_figures(event if own else replace(event, member=""))
        case e.Explained():
            return _explained(event, member, own=own)
    if not own:
        return None
    # A response's side is the opposite of one that a Block auction may have hidden.
    if isinstance(event, e.Modified) or (
        isinstance(event, e.Accepted) and event.kind == "response"
    ):
        return replace(event, side=0)
    return event if isinstance(event, _WHOLLY_OWN) or event.reason is Reason.AWAY_FILL else None


def _with_figures(event: E, names: Collection[str]) -> E:
    return replace(event, figures={name: x for name, x in event.figures.items() if name in names})


def _with_open_figures(event: E) -> E:
    """The event with only the figures that its wording may show a member."""
    return _with_figures(event, open_figures(CLAUSES[event.reason]) | {"live"})


def open_why(why: Why) -> Why:
    """A reason about a member's own order, with only the figures that the member may see."""
    names = open_figures(CLAUSES[why.reason])
    return why._replace(figures={name: x for name, x in why.figures.items() if name in names})


def _explained(event: e.Explained, member: str, *, own: bool) -> e.Event | None:
    reason = event.reason
    if own and reason not in _HOLDERS_REFUSALS:
        is_response = isinstance(event, e.Cancelled) and event.kind == "response"
        return _with_open_figures(replace(event, side=0) if is_response else event)
    if member and reason in _HOLDER and event.figures[_HOLDER[reason]] == member:
        # Rule 811(b) tells a Directed Market Maker who sent the order; nothing tells the PMM.
        return _with_open_figures(
            replace(event, member="") if reason is Reason.HELD_FOR_PMM else event
        )
    if reason in PUBLIC and not isinstance(event, e.Rejected):
        return _with_figures(replace(event, member="", order=""), PUBLIC[reason])
    return None


def _broadcast(event: e.BroadcastStarted | e.BroadcastEnded, *, own: bool) -> e.Event:
    """A broadcast without its sender or hidden terms. Its id stays, as responses name it."""
    if own:
        return _with_open_figures(event)
    if isinstance(event, e.BroadcastStarted):
        event = replace(
            event,
            side=0 if "side" in event.hide else event.side,
            qty=0 if "size" in event.hide else event.qty,
            price=None if "price" in event.hide else event.price,
        )
    return _with_open_figures(replace(event, member=""))


def _is(party: e.Party, member: str) -> bool:
    return bool(member) and party.member == member


def _trade(event: e.Traded, member: str) -> e.Traded:
    took, made = _is(event.taker, member), _is(event.maker, member)
    if not took:
        event = replace(event, member="", order="", taker=ANONYMOUS)
    if made:
        return event
    if not (event.reason in LEG_PRINTS or (took and event.reason in LONE_TRADES)):
        rule = event.cites if event.cites in _TRADE_CONDITIONS else Reason.ALLOCATED.rule
        event = replace(event, reason=Reason.ALLOCATED, cites=rule)
    return replace(event, maker=ANONYMOUS, side=event.side if took else 0)


def _hide_working(share: e.Share) -> e.Share:
    """Blanks the figures that reveal other members' sizes. A guarantee keeps its percentage."""
    share = replace(share, left=0, total=0)
    return share if share.reason is Reason.GUARANTEE else replace(share, percent=0, base=0)


def _allocation(event: e.Allocated, member: str) -> e.Allocated | None:
    named_them = event.figures.get("initiator") == member
    shares = tuple(
        _hide_working(share)
        for share in event.shares
        if _is(share.party, member) or (named_them and share.party.order == f"{event.order}.contra")
    )
    if event.reason is Reason.OPENING_TRADE and not shares:
        return None
    figures = _with_open_figures(event).figures | {"lots": lots(event.shares)}
    event = replace(event, shares=shares, figures=figures)
    if member and event.member == member:
        return event
    traded = event.reason is Reason.OPENING_TRADE or any(share.qty for share in shares)
    return replace(event, member="", order="", side=event.side if traded else 0)
