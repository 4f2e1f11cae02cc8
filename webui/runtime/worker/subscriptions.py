"""A room's watchers, as the worker knows them, and what each was last shown.

A frame always carries the panels that watchers share, and all the panels of the members that the
latest commands concern. The personal panels of bystanders go with it as far as time allows, and in
a large class the rest follow a few at a time, so that they never hold up the next order.
"""

import secrets
import time
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Final

from msgspec.structs import replace

from exchange.model.events import Traded
from webui.runtime.messages import (
    Person,
    Renew,
    RoomState,
    SocketUpdate,
    Subscribe,
    Update,
    ViewerInfo,
    Watch,
)
from webui.runtime.panels import Panel, allowed
from webui.runtime.scene import Scene, ViewerRights
from webui.runtime.worker.rendering import PanelCache

# A hub that has not renewed for this long has died.
_HUB_TIMEOUT_SECONDS: Final = 15.0
_BYSTANDERS_SECONDS: Final = 0.008
_SMALL_CLASS: Final = 60
_RECENT_COMMANDS: Final = 100

SceneAt = Callable[[int | None], Scene]


def rights_of(person: Person | None, watch: Watch, room_xray: bool) -> ViewerRights:
    """What a person may see, given what they ask for. None is the server itself."""
    if person is None:
        return ViewerRights("instructor", "", xray=True)
    if person.role == "instructor":
        return ViewerRights(person.role, watch.member.upper() or person.member, watch.xray)
    member = person.member if person.role == "trainee" else ""
    return ViewerRights(person.role, member, watch.xray and room_xray)


@dataclass(slots=True, eq=False)
class _Watcher:
    """One subscribed socket, and the panels that it was last sent."""

    subscription: Subscribe
    rights: ViewerRights = field(default_factory=lambda: ViewerRights("", "", xray=False))
    you: ViewerInfo | None = None  # until its first frame
    kind: Hashable = None  # the same for watchers who differ only in their member
    shown: dict[str, str] = field(default_factory=dict)
    changed: dict[str, str] = field(default_factory=dict)
    fresh: bool = False
    pending: dict[str, Panel] = field(default_factory=dict)
    bases: dict[str, object] = field(default_factory=dict)  # of the panels that have one, as shown

    def lacks(self, panel: Panel, scene: Scene) -> bool:
        """Whether a personal panel may have changed since it was drawn."""
        basis = panel.basis and panel.basis(scene, self.rights.member)
        return basis is None or basis != self.bases.get(panel.name)

    def show(self, name: str, html: str) -> None:
        if html != self.shown.get(name):
            self.changed[name] = html
        self.shown[name] = html
        self.bases.pop(name, None)


@dataclass(slots=True, eq=False)
class _Hub:
    """One web process's watchers of this room."""

    stream: str = field(default_factory=lambda: secrets.token_hex(4))
    watchers: dict[int, _Watcher] = field(default_factory=dict)
    updates: int = 0
    unknown: tuple[int, ...] = ()
    unseated: list[int] = field(default_factory=list)
    renewed: float = field(default_factory=time.monotonic)


class Subscriptions:
    """One room's watchers, grouped by hub. It builds the updates that they are sent."""

    def __init__(self, room: str) -> None:
        self._room = room
        self._hubs: dict[str, _Hub] = {}
        self._panel_cache = PanelCache()
        self._rights_basis: object = None
        self._state: RoomState | None = None  # of the last frame
        # Watchers with pending panels, each with the last command that all its panels show.
        self._waiting: dict[_Watcher, int] = {}
        # For each kind of watcher, the panels that the last frame gave to all of them alike.
        self._shared: dict[Hashable, dict[str, str | None]] = {}

    def __len__(self) -> int:
        return sum(len(hub.watchers) for hub in self._hubs.values())

    @property
    def hubs(self) -> list[str]:
        return list(self._hubs)

    @property
    def pending(self) -> bool:
        return bool(self._waiting)

    def __iter__(self) -> Iterator[Subscribe]:
        return (w.subscription for hub in self._hubs.values() for w in hub.watchers.values())

    def subscribe(self, origin: str, subscription: Subscribe) -> None:
        self._hub(origin).watchers[subscription.socket] = _Watcher(subscription)

    def renew(self, origin: str, renewal: Renew) -> None:
        hub = self._hub(origin)
        hub.watchers = {n: w for n, w in hub.watchers.items() if n in renewal.sockets}
        hub.unknown = tuple(renewal.sockets.difference(hub.watchers))

    def forget_dead_hubs(self) -> None:
        oldest = time.monotonic() - _HUB_TIMEOUT_SECONDS
        self._hubs = {name: hub for name, hub in self._hubs.items() if hub.renewed > oldest}

    def start_over(self) -> None:
        """Forgets everything rendered so far, because the room's history has been replaced."""
        self._panel_cache, self._state, self._waiting = PanelCache(), None, {}
        for hub in self._hubs.values():
            hub.watchers = {n: _Watcher(w.subscription) for n, w in hub.watchers.items()}

    def frame(self, people: Mapping[int, Person], scene_at: SceneAt) -> dict[str, Update]:
        """Renders what has changed since the last frame, and returns an update for each hub."""
        live = scene_at(None)
        moved = self._panel_cache.drop_stale(live)
        self._update_rights(people, live.state.xray)
        before = self._state.seq if self._state else live.seq
        involved = _members_involved(live, before)
        kinds: dict[Hashable, list[_Watcher]] = defaultdict(list)
        for hub in self._hubs.values():
            for watcher in hub.watchers.values():
                if watcher.you is None or (moved and watcher.subscription.watch.at is None):
                    kinds[watcher.kind].append(watcher)
        self._shared = {kind: self._shared.get(kind, {}) for kind in kinds}
        for alike in kinds.values():
            at = alike[0].subscription.watch.at
            scene = live if at is None else scene_at(at)
            self._draw_shared(alike, scene)
            for watcher in alike:
                if watcher.you is None:
                    when = (None, None) if scene.live else (scene.seq, scene.market.now)
                    rights, watcher.fresh = watcher.rights, True
                    watcher.you = ViewerInfo(rights.role, rights.member, rights.xray, *when)
                if watcher.fresh or watcher.rights.member in involved:
                    self._draw_personal(watcher, scene)
                elif watcher.pending:
                    self._waiting.setdefault(watcher, before)
        self._state = live.state
        if not moved:  # only newcomers were drawn
            self._shared = {}
        return self.follow_up(live, _BYSTANDERS_SECONDS if len(self) <= _SMALL_CLASS else 0)

    def follow_up(self, live: Scene, seconds: float = _BYSTANDERS_SECONDS) -> dict[str, Update]:
        """Renders pending personal panels for up to `seconds`, and returns each hub's update."""
        assert self._state
        ends = time.thread_time() + seconds
        while self._waiting and time.thread_time() < ends:
            self._draw_personal(next(iter(self._waiting)), live)
        state = replace(self._state, now=live.state.now)
        return {origin: self._update(hub, state) for origin, hub in self._hubs.items()}

    def _update_rights(self, people: Mapping[int, Person], xray: bool) -> None:
        reseated, self._rights_basis = self._rights_basis != (xray, people), (xray, people)
        for hub in self._hubs.values():
            for number, watcher in list(hub.watchers.items()):
                if watcher.you and not reseated:
                    continue
                subscription, watch = watcher.subscription, watcher.subscription.watch
                if (person := people.get(subscription.seat)) is None:
                    hub.unseated.append(hub.watchers.pop(number).subscription.socket)
                elif (rights := rights_of(person, watch, xray)) != watcher.rights:
                    kind = (rights.role, rights.xray, subscription.panels, repr(watch))
                    hub.watchers[number] = _Watcher(subscription, rights, kind=kind)

    def _draw_shared(self, alike: list[_Watcher], scene: Scene) -> None:
        """Draws each panel for a viewer with no member, and notes whose member would change it."""
        subscription, nobody = alike[0].subscription, replace(alike[0].rights, member="")
        shared = self._shared[alike[0].kind]
        newcomers = any(watcher.you is None for watcher in alike)
        for panel in allowed(subscription.panels, nobody.role):
            name = panel.name
            html, reads = self._panel_cache.share(panel, scene, nobody, subscription.watch)
            everyone, owners = "member" in reads.fields, reads.members
            before, shared[name] = shared.get(name), None if everyone or owners else html
            if html is before and shared[name] is before and not newcomers:
                continue
            for watcher in alike:
                member = watcher.rights.member
                if member in owners or (everyone and member):
                    if watcher.lacks(panel, scene):
                        watcher.pending[name] = panel
                elif watcher.shown.get(name) is not html:
                    watcher.show(name, html)

    def _draw_personal(self, watcher: _Watcher, scene: Scene) -> None:
        watch = watcher.subscription.watch
        for name, panel in watcher.pending.items():
            watcher.show(name, self._panel_cache.draw(panel, scene, watcher.rights, watch)[0])
            if panel.basis:
                watcher.bases[name] = panel.basis(scene, watcher.rights.member)
        watcher.pending = {}
        self._waiting.pop(watcher, None)

    def _update(self, hub: _Hub, state: RoomState) -> Update:
        views, waiting = {}, {}
        alike: dict[Hashable, SocketUpdate] = {}
        for number, watcher in hub.watchers.items():
            if watcher in self._waiting:
                waiting[number] = self._waiting[watcher]
            if watcher.you and watcher.fresh:
                views[number] = SocketUpdate(watcher.changed, watcher.you)
            elif watcher.you and watcher.changed:
                key = tuple(watcher.changed.items())
                views[number] = alike.setdefault(key, SocketUpdate(watcher.changed))
            else:
                continue
            watcher.changed, watcher.fresh = {}, False
        hub.updates += 1
        unknown, unseated, hub.unknown, hub.unseated = hub.unknown, (*hub.unseated,), (), []
        return Update(self._room, hub.stream, hub.updates, state, waiting, views, unknown, unseated)

    def _hub(self, origin: str) -> _Hub:
        if origin not in self._hubs:
            self._hubs[origin] = _Hub()
        self._hubs[origin].renewed = time.monotonic()
        return self._hubs[origin]


def _members_involved(live: Scene, after: int) -> set[str]:
    """The members involved in the commands since `after`."""
    members = set()
    for entry in live.history.entries(max(after, live.seq - _RECENT_COMMANDS)):
        for event in entry.events:
            members.add(event.member)
            if isinstance(event, Traded):
                members |= {event.taker.member, event.maker.member}
    return members
