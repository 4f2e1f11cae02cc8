"""What the Operations screen's panels share."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Final, NamedTuple

from exchange.explain import sentence, visible
from exchange.explain.told import Told
from exchange.model.clock import SECOND, date_of, time_of_day
from exchange.model.events import Event, Traded
from exchange.model.prices import dollars
from exchange.state.market import Market
from webui.runtime.panels import Q, panel
from webui.runtime.scene import Scene, Viewer

MOST_ROWS: Final = 50
_MOST_TRADES: Final = 12
_MOST_FILLS_READ: Final = 500


def office_panel(name: str, *, staff: bool = False, ticking: bool = False) -> Callable[[Q], Q]:
    """Registers the panel `office-NAME`, with the template `operations/panels/NAME.html`."""
    template = f"operations/panels/{name}.html"
    return panel(
        f"office-{name}", template, role="instructor" if staff else "observer", ticking=ticking
    )


def is_staff(viewer: Viewer) -> bool:
    return viewer.role == "instructor"


def sees_all(viewer: Viewer) -> bool:
    """True with X-ray, and for staff, who need the whole record even with X-ray off."""
    return is_staff(viewer) or viewer.xray


def may_see(viewer: Viewer, member: str) -> bool:
    return sees_all(viewer) or viewer.owns(member)


def time_text(market: Market, at: int) -> str:
    """The time of day, with the date if that is not the trading date."""
    return time_of_day(at) if date_of(at) == market.date else f"{date_of(at)} {time_of_day(at)[:8]}"


def duration_text(ms: int) -> str:
    """A duration as H:MM:SS."""
    minutes, seconds = divmod(ms // SECOND, 60)
    return f"{minutes // 60}:{minutes % 60:02d}:{seconds:02d}"


def log_lines(market: Market, viewer: Viewer, events: Iterable[Event]) -> list[Told]:
    """The first `MOST_ROWS` events that the viewer may see, as sentences."""
    you = "" if is_staff(viewer) else viewer.member
    seen = events if sees_all(viewer) else filter(None, (visible(each, you) for each in events))
    return [
        Told(sentence(e, you), e.rule, time=time_text(market, e.at))
        for e in islice(seen, MOST_ROWS)
    ]


class TradeRow(NamedTuple):
    number: int
    time: str
    terms: str
    buyer: str  # empty where the viewer may not know
    seller: str


def recent_trades(scene: Scene, viewer: Viewer, member: str) -> list[TradeRow]:
    """The latest trades of this member, or of anyone."""
    rows = []
    for trade in islice(_trades(scene, member), _MOST_TRADES):
        parties = (trade.taker.member, trade.maker.member)[:: trade.side]
        buyer, seller = (party if may_see(viewer, party) else "" for party in parties)
        terms = terms_text(trade.qty, trade.instrument, trade.price)
        rows.append(TradeRow(trade.trade, time_text(scene.market, trade.at), terms, buyer, seller))
    return rows


def terms_text(qty: int, instrument: str, price: int | None) -> str:
    """Size, instrument and price, such as `4 C50 at 1.10`."""
    return f"{qty:,} {instrument} at {'the market' if price is None else dollars(price)}"


def _trades(scene: Scene, member: str) -> Iterator[Traded]:
    history = scene.history
    if not member:
        return (logged.event for logged in history.trades(newest_first=True))
    fills = islice(history.fills_of(member, newest_first=True), _MOST_FILLS_READ)
    numbers = dict.fromkeys(fill.trade for fill in fills if fill.trade)
    return (logged.event for number in numbers if (logged := history.trade(number)))
