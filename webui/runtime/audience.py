"""A room's watchers, as the worker knows them, and what each was last shown."""

import secrets
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Final

from webui.runtime.drawing import Easel
from webui.runtime.messages import Person, Renew, RoomState, Subscribe, Update, View, Watch, You
from webui.runtime.panels import Panel, allowed
from webui.runtime.scene import Scene, Standing

# A hub that has not renewed for this long has died.
_FORGOTTEN_SECONDS: Final = 15.0


def standing_of(person: Person | None, watch: Watch, room_xray: bool) -> Standing:
    if person is None:
        return Standing("instructor", "", xray=True)
    if person.role == "instructor":
        return Standing(person.role, watch.member.upper() or person.member, watch.xray)
    member = person.member if person.role == "trainee" else ""
    return Standing(person.role, member, watch.xray and room_xray)


@dataclass(slots=True, eq=False)
class _Watcher:
    subscription: Subscribe
    standing: Standing | None = None
    you: You | None = None
    panels: list[Panel] = field(default_factory=list)
    shown: dict[str, str] = field(default_factory=dict)


@dataclass(slots=True, eq=False)
class _Hub:
    stream: str = field(default_factory=lambda: secrets.token_hex(4))
    watchers: dict[int, _Watcher] = field(default_factory=dict)
    updates: int = 0
    unknown: tuple[int, ...] = ()
    renewed: float = field(default_factory=time.monotonic)


class Audience:
    def __init__(self, room: str) -> None:
        self._room = room
        self._hubs: dict[str, _Hub] = {}
        self._easel = Easel()
        self._settled: object = None

    def __bool__(self) -> bool:
        return any(hub.watchers for hub in self._hubs.values())

    @property
    def hubs(self) -> list[str]:
        return list(self._hubs)

    def subscriptions(self) -> Iterator[Subscribe]:
        return (w.subscription for hub in self._hubs.values() for w in hub.watchers.values())

    def subscribe(self, origin: str, subscription: Subscribe) -> None:
        self._hub(origin).watchers[subscription.socket] = _Watcher(subscription)

    def renew(self, origin: str, renewal: Renew) -> None:
        hub = self._hub(origin)
        hub.watchers = {n: w for n, w in hub.watchers.items() if n in renewal.sockets}
        hub.unknown = tuple(renewal.sockets.difference(hub.watchers))

    def forget_dead_hubs(self) -> None:
        oldest = time.monotonic() - _FORGOTTEN_SECONDS
        self._hubs = {name: hub for name, hub in self._hubs.items() if hub.renewed > oldest}

    def start_over(self) -> None:
        """The history itself has changed, so nothing drawn before can be trusted."""
        self._easel = Easel()
        for hub in self._hubs.values():
            hub.watchers = {n: _Watcher(w.subscription) for n, w in hub.watchers.items()}

    def updates(
        self,
        state: RoomState,
        people: Mapping[int, Person],
        scene_at: Callable[[int | None], Scene],
    ) -> Iterator[tuple[str, Update]]:
        live = scene_at(None)
        moved = self._easel.turn_to(live)
        reseated = self._settled != (state.xray, people)
        self._settled = (state.xray, people)
        for origin, hub in self._hubs.items():
            views, unseated = {}, []
            for number, watcher in hub.watchers.items():
                watch = watcher.subscription.watch
                fresh = watcher.standing is None
                if fresh or reseated:
                    if (person := people.get(watcher.subscription.seat)) is None:
                        unseated.append(number)
                        continue
                    standing = standing_of(person, watch, state.xray)
                    fresh, watcher.standing = standing != watcher.standing, standing
                if fresh or (moved and watch.at is None):
                    scene = live if watch.at is None else scene_at(watch.at)
                    if view := self._view(watcher, scene, fresh):
                        views[number] = view
            for number in unseated:
                del hub.watchers[number]
            hub.updates += 1
            unknown, hub.unknown = hub.unknown, ()
            yield (
                origin,
                Update(self._room, hub.stream, hub.updates, state, views, unknown, (*unseated,)),
            )

    def _view(self, watcher: _Watcher, scene: Scene, fresh: bool) -> View | None:
        standing, watch = watcher.standing, watcher.subscription.watch
        assert standing
        if fresh or watcher.you is None:
            at, now = (None, None) if scene.live else (scene.seq, scene.market.now)
            watcher.you = You(standing.role, standing.member, standing.xray, at, now)
            watcher.panels = allowed(watcher.subscription.panels, standing.role)
            watcher.shown = {}
        changed = {}
        for panel in watcher.panels:
            html = self._easel.draw(panel, scene, standing, watch)
            if html != watcher.shown.get(panel.name):
                changed[panel.name] = watcher.shown[panel.name] = html
        return View(watcher.you, changed, fresh) if changed or fresh else None

    def _hub(self, origin: str) -> _Hub:
        if origin not in self._hubs:
            self._hubs[origin] = _Hub()
        self._hubs[origin].renewed = time.monotonic()
        return self._hubs[origin]
