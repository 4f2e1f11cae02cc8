"""What a query or a panel is given: the room, and who is looking at what."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from msgspec import Struct

from exchange.state.market import Market
from webui.runtime.messages import Presence, RoomState, Watch

if TYPE_CHECKING:
    from exchange.history import History
    from exchange.scenario.session import Session


@dataclass(frozen=True, slots=True)
class Scene:
    """A room after its first `seq` commands. It is for reading only."""

    room: str
    session: Session
    seq: int
    live: bool
    state: RoomState
    presence: Mapping[int, Presence]  # by seat id
    _senders: Sequence[str]
    _lines: Sequence[str]

    @property
    def market(self) -> Market:
        return self.session.engine.market

    @property
    def history(self) -> History:
        return self.session.history

    @property
    def now(self) -> int:
        """The clock, which in a live room runs ahead of `market.now` between commands."""
        return self.state.now if self.live else self.market.now

    def sender(self, seq: int) -> str:
        """Who sent that command. Nobody sends the set-up, or the clock's own waits."""
        return self._senders[seq - 1]

    def line(self, seq: int) -> str:
        return self._lines[seq - 1]


class ViewerRights(Struct, frozen=True):
    """What the server has decided about a viewer."""

    role: str
    member: str
    xray: bool


class Viewer:
    """Who is looking, and at what.

    It notes what it is asked, so that one result can serve all who would have answered the same.
    """

    __slots__ = ("_members", "_options", "_read", "_rights", "_watch")

    def __init__(self, rights: ViewerRights, watch: Watch) -> None:
        self._rights = rights
        self._watch = watch
        self._read: dict[str, None] = {}
        self._options: dict[str, None] = {}
        self._members: set[str] = set()

    @property
    def xray(self) -> bool:
        self._read["xray"] = None
        return self._rights.xray

    @property
    def role(self) -> str:
        self._read["role"] = None
        return self._rights.role

    @property
    def member(self) -> str:
        """Their own, or the one that an instructor acts as. `owns` lets more viewers share."""
        self._read["member"] = None
        return self._rights.member

    def owns(self, member: str) -> bool:
        if not member:
            return False
        self._members.add(member)
        return member == self._rights.member

    @property
    def series(self) -> str:
        self._read["series"] = None
        return self._watch.series

    @property
    def option_class(self) -> str:
        self._read["option_class"] = None
        return self._watch.option_class

    @property
    def strategy(self) -> str:
        self._read["strategy"] = None
        return self._watch.strategy

    @property
    def order(self) -> str:
        self._read["order"] = None
        return self._watch.order

    def option(self, name: str, default: str = "") -> str:
        self._options[name] = None
        return self._watch.options.get(name, default)

    def reads(self) -> ViewerReads:
        return ViewerReads(tuple(self._read), tuple(self._options), frozenset(self._members))


class ViewerReads(Struct, frozen=True):
    """All that a query asked of its viewer."""

    fields: tuple[str, ...]
    options: tuple[str, ...]
    members: frozenset[str]

    def cache_key(self, rights: ViewerRights, watch: Watch) -> Hashable:
        return (
            rights.member if rights.member in self.members else "",
            *[getattr(rights if f in _DECIDED else watch, f) for f in self.fields],
            *[watch.options.get(name) for name in self.options],
        )


_DECIDED = frozenset(ViewerRights.__struct_fields__)
