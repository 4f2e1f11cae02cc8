"""A class's own panels are drawn only where they may have changed, and are never left stale."""

import random

import pytest

from exchange.bots import HOME_SERIES, seeded_market
from exchange.scenario.language import parse_command
from webui.floor import feed_cache
from webui.floor.feed_items import FeedView
from webui.runtime import panels
from webui.runtime.messages import Person, Subscribe, Watch
from webui.runtime.scene import Viewer
from webui.runtime.storage.loading import RoomSettings
from webui.runtime.storage.timeline import Timeline
from webui.runtime.worker.live import LiveRoom
from webui.runtime.worker.notices import FaultNotice
from webui.runtime.worker.rendering import PanelCache
from webui.runtime.worker.subscriptions import Subscriptions, rights_of

PANELS = ("members", "orders", "feed")
WATCH = Watch(series=HOME_SERIES)


class Class:
    """A room of trainees, and what their screens hold."""

    def __init__(self, name, size, *, xray):
        timeline = Timeline()
        for command in seeded_market():
            timeline.run(command)
        settings = RoomSettings(name, xray, "", True, "off", True, 1.0, False, False, 0, 0)
        self.live = LiveRoom(name, timeline, settings, FaultNotice())
        self.people = {n: Person(n, f"P{n}", "trainee", f"T{n}") for n in range(1, size + 1)}
        self.live.apply_settings(settings, self.people)
        self.subscriptions, self.screens = Subscriptions(name), {n: {} for n in self.people}
        for n in self.people:
            self.subscriptions.subscribe("hub", Subscribe(n, n, WATCH, PANELS))
        self.run("wait 1ms")

    def run(self, line):
        self.live.run(parse_command(line))
        updates = [self.subscriptions.frame(self.people, self.live.scene)]
        while self.subscriptions.pending:
            updates.append(self.subscriptions.follow_up(self.live.scene(None)))
        for update in updates:
            for number, view in update["hub"].views.items():
                self.screens[number] |= view.panels

    def drawn_alone(self, number):
        """What a person would see with no frame before this, and nothing shared with anybody."""
        scene, rights = self.live.scene(None), rights_of(self.people[number], WATCH, self.xray)
        data = {name: panels.PANELS[name].query(scene, Viewer(rights, WATCH)) for name in PANELS}
        view = FeedView(self.xray, rights.member, "focus", HOME_SERIES)
        data["feed"]["feed_rows"] = feed_cache.feed_cache_of(scene).page(view, scene.market)
        return {name: panels.render(panels.PANELS[name], scene.room, data[name]) for name in PANELS}

    @property
    def xray(self):
        return self.live.settings.xray


@pytest.mark.parametrize("xray", [True, False])
def test_every_screen_is_what_it_would_be_if_drawn_afresh(xray):
    room, rng, entered = Class(f"afresh-{xray}", 12, xray=xray), random.Random(5), []
    middle = room.live.market.books[HOME_SERIES].sides[1].nbbo_price()
    flags = ("", "", "show=1", "aon", "ioc", "noflash", "dnr", "directed=PMM")
    room.run("directed PMM on")
    for number in range(120):
        price, member = (
            (middle + rng.randint(-4, 12)) / 100,
            rng.choice([1, 1, 2, 2, number % 12 + 1]),
        )
        terms = f"{rng.choice(('buy', 'sell'))} {rng.randint(2, 40)} {HOME_SERIES} {price:.2f}"
        line = f"order x{number} T{member} {terms} customer {rng.choice(flags)}"
        if entered and number % 3 == 0:
            old = rng.choice(entered)
            line = rng.choice((f"cancel {old}", f"modify {old} qty=1", "wait 100ms", "wait 2s"))
        else:
            entered.append(f"x{number}")
        room.run(line)
        for person in room.people:
            assert room.screens[person] == room.drawn_alone(person), (line, person)


def test_one_order_in_a_large_class_draws_few_personal_panels(monkeypatch):
    room, draw, drawn = Class("large", 100, xray=True), PanelCache.draw, []
    for n in room.people:
        room.live.run(parse_command(f"order x{n} T{n} buy 1 {HOME_SERIES} 2.00"))
    room.run("wait 1ms")
    monkeypatch.setattr(PanelCache, "draw", lambda *args: drawn.append(args[1].name) or draw(*args))
    room.run(f"order last T1 buy 1 {HOME_SERIES} 2.00")
    # One of each for nobody, T1's orders, and the feeds of the 25 whose orders are on screen.
    assert [drawn.count(name) for name in PANELS] == [1, 2, 26]
