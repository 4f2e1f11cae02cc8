"""An order in a room, as a what-if needs it. The worker only finds it; a replay runs elsewhere."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Final, NamedTuple

from exchange.bots.members import is_bot
from exchange.engine import unpack
from exchange.history import OrderRecord
from exchange.model.clock import time_of_day
from exchange.model.prices import dollars
from exchange.model.terms import side_name
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.language import parse_command
from exchange.state.market import Market
from exchange.whatif.moment import Moment, OrderCommand, Sent, moment_after, unknown_order
from exchange.whatif.narrowing import narrowed
from exchange.whatif.replay import with_timers_run_out
from webui.errors import BadInput, Gone
from webui.runtime.scene import Scene, Viewer
from webui.runtime.storage import journal

_ORDERS_SEARCHED: Final = 2_000
_ORDERS_OFFERED: Final = 25


class Depth(NamedTuple):
    """How many later commands a what-if may cost."""

    read: int  # from the journal, before those for other series are left out
    followed: int  # by each of the two sides
    swept: int  # by all of a sweep's values together


# For an answer within two seconds, and on request within about two minutes.
QUICK: Final = Depth(read=4_000, followed=1_000, swept=6_000)
FAR: Final = Depth(read=250_000, followed=250_000, swept=1_500_000)

# A room no longer than this, such as one made from a scenario, is worth waiting longer for.
_SHORT_ROOM: Final = 1_000
_SWEPT_IN_A_SHORT_ROOM: Final = 60_000


class Case(NamedTuple):
    room: str
    order: str
    command: OrderCommand
    seq: int  # of that command
    last: int  # the last command that a replay may run
    checkpoint: tuple[int, bytes]

    def _read(self, depth: Depth) -> Moment:
        start, packed = self.checkpoint
        upto = min(self.last, self.seq + depth.read)
        sent = list(self.commands(start, upto))
        return moment_after(unpack(packed), sent, self.order, self.last - upto)

    def whole_moment(self, depth: Depth) -> Moment:
        return with_timers_run_out(self._read(depth))

    def narrow_moment(self, depth: Depth) -> Moment:
        return with_timers_run_out(narrowed(self._read(depth)))

    def sweep_budget(self, depth: Depth) -> int:
        return max(depth.swept, _SWEPT_IN_A_SHORT_ROOM * (self.last <= _SHORT_ROOM))

    def commands(self, after: int, upto: int) -> Iterator[Sent]:
        for row in journal.read(self.room, after, upto):
            # The room, too, passes over a stored line that can no longer be read.
            with suppress(ScenarioError):
                yield Sent(row.seq, parse_command(row.line))


def find_case(scene: Scene, viewer: Viewer, order: str, at: int | None) -> Case:
    if at is not None and at > scene.seq:
        raise BadInput(f"There is no command {at:,}. This room has {scene.seq:,}.")
    last = scene.seq if at is None else at
    record = scene.history.order(order.lower())
    if record is None or record.seq > last:
        cause = str(unknown_order(order))
        raise Gone(f"In this room {cause}{'' if record is None else f' by command {last:,}'}.")
    command = parse_command(scene.line(record.seq))
    assert isinstance(command, OrderCommand)
    checkpoint = scene.checkpoint(record.seq - 1)
    return Case(scene.room, record.id, command, record.seq, last, checkpoint)


class Offered(NamedTuple):
    id: str
    time: str
    terms: str
    status: str


def recent_orders(scene: Scene, viewer: Viewer, scope: str) -> dict[str, list[Offered]]:
    """The latest orders that a setting at this scope would cover: people's, and then bots'."""
    groups: dict[str, list[Offered]] = {"People’s orders": [], "Bots’ orders": []}
    people, bots = groups.values()
    for x in islice(scene.history.orders(newest_first=True), _ORDERS_SEARCHED):
        group = bots if is_bot(x.member) else people
        if len(group) < _ORDERS_OFFERED and x.kind != "contra" and _covers(scene.market, scope, x):
            price = "the market" if x.price is None else dollars(x.price)
            way = f"{side_name(x.side)}s" if x.side else "responds with"
            terms = f"{x.member} {way} {x.qty:,} {x.instrument} at {price}"
            group.append(Offered(x.id, time_of_day(x.at), terms, str(scene.session.status(x.id))))
    return {title: orders for title, orders in groups.items() if orders}


def _covers(market: Market, scope: str, record: OrderRecord) -> bool:
    strategy = market.strategies.get(record.instrument)
    series = strategy.book.series if strategy else (record.instrument,)
    return scope in ("", "all") or any(
        scope in (book.name, book.option_class.name, book.option_class.category)
        for book in filter(None, map(market.books.get, series))
    )
