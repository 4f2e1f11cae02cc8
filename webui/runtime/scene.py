"""The two arguments of every query and panel: the room (`Scene`) and who is looking (`Viewer`)."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from msgspec import Struct

from exchange.state.market import Market
from webui.runtime.messages import Presence, RoomState, Watch

if TYPE_CHECKING:
    from exchange.bots.narration import Narration
    from exchange.history import History
    from exchange.scenario.session import Session
    from webui.runtime.storage.lines import Lines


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
    _lines: Lines
    checkpoint: Callable[[int], tuple[int, bytes]]  # as `Timeline.checkpoint`
    narration: Narration | None = None  # of the situation whose card is shown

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

    @property
    def staged(self) -> Narration | None:
        """The situation that is playing, or has ended with its last caption still true."""
        narration = self.narration
        past = narration and self.live and narration.is_past(self.now, self.state.speed)
        return None if past else narration

    def sender(self, seq: int) -> str:
        """The name of whoever sent a command. It is empty for the set-up and the clock's waits."""
        return self._senders[seq - 1]

    def line(self, seq: int) -> str:
        return self._lines[seq - 1]


class ViewerRights(Struct, frozen=True):
    """The role, member and X-ray access that the server grants a viewer."""

    role: str
    member: str
    xray: bool


class Viewer:
    """Who is looking, and at what.

    It records which attributes a query reads, so that viewers who agree on those can share a
    result.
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
        """The viewer's member, or the one an instructor acts as.

        Prefer `owns`, which caches better.
        """
        self._read["member"] = None
        return self._rights.member

    def owns(self, member: str) -> bool:
        """Whether `member` is the viewer's member."""
        if not member:
            return False
        self._members.add(member)
        return member == self._rights.member

    def one_of(self, members: frozenset[str]) -> str:
        """The viewer's member if it is among `members`, and otherwise nothing."""
        self._members |= members
        return self._rights.member if self._rights.member in members else ""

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
    """The fields, options and members that one run of a query read from its `Viewer`."""

    fields: tuple[str, ...]
    options: tuple[str, ...]
    members: frozenset[str]

    def cache_key(self, rights: ViewerRights, watch: Watch) -> Hashable:
        """A key that is equal for viewers who would give the query the same values."""
        return (
            rights.member if rights.member in self.members else "",
            *[getattr(rights if f in _RIGHTS_FIELDS else watch, f) for f in self.fields],
            *[watch.options.get(name) for name in self.options],
        )


_RIGHTS_FIELDS = frozenset(ViewerRights.__struct_fields__)
