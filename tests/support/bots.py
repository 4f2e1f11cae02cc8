"""Drives bots as a room's clock does."""

from functools import cache

from exchange.bots import HOME_SERIES, Bots, seeded_market
from exchange.model.commands import Wait
from exchange.scenario import runner
from exchange.scenario.session import Session
from exchange.simulation.audit import Auditor


@cache
def _seeded(before):
    session = Session()
    for command in seeded_market(before):
        session.run(command)
    return session


class LiveRoom:
    def __init__(self, script=None, mood="calm", seed=0, before=(), audited=False):
        """With no script it is the seeded market. The auditor must see a room from its start."""
        self.session = Session() if script else _seeded(before).copy()
        self.market = self.session.market
        self._run = Auditor(self.session).run if audited else self.session.run
        self.log = []  # each command since the room was made, with its events
        for command in runner.commands(script or ""):
            self._run(command)
        self.restart(mood, seed)

    def restart(self, mood, seed=0):
        self.bots = Bots(self.session, seed)
        self.bots.mood = mood
        self.bots.watched = {HOME_SERIES}

    def apply(self, command):
        events = self._run(command)
        self.log.append((command, events))
        return events

    def by_hand(self, text):
        for command in runner.commands(text):
            self.apply(command)
            self.bots.notice(command)

    def play(self, seconds, until=lambda: False):
        """Returns the commands that the bots sent."""
        end, sent = self.market.now + int(seconds * 1000), []
        while not until():
            due = self.bots.next_due
            if due is None or due > end:
                self.apply(Wait(end - self.market.now))
                break
            if due > self.market.now:
                self.apply(Wait(due - self.market.now))
            for command in self.bots.act():
                self.apply(command)
                sent.append(command)
            assert (self.bots.next_due or end + 1) > self.market.now
        return sent

    def events(self, kind, since=0):
        return [each for _, events in self.log[since:] for each in events if isinstance(each, kind)]
