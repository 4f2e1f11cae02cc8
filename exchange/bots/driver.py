"""The bots of one room: when they next act, and what they do then."""

from collections.abc import Collection, Iterator
from typing import Final

from exchange.bots import auctions, customers, desks, outside, quoting, rotations, spreads
from exchange.bots.context import BotContext
from exchange.bots.members import enrol
from exchange.bots.moods import MOOD_SETTINGS, Mood
from exchange.bots.narration import Narration
from exchange.bots.situations import SITUATIONS
from exchange.bots.staging import CannotStage, RunningSituation
from exchange.bots.upkeep import Upkeep
from exchange.model.clock import SECOND
from exchange.model.commands import (
    AcceptDirected,
    AwayQuote,
    Command,
    EnterOrder,
    EnterQuote,
    Respond,
    StartAuction,
    StockQuote,
    VolunteerBackup,
)
from exchange.scenario.session import Session

_MINUTE: Final = 60 * SECOND
_REPAIR_BEAT: Final = 200
_LONGEST_BEAT: Final = 2 * SECOND
# In place of a member, these say what a scheduled action is for.
_HELD_ORDER: Final = "(held order)"
_IMBALANCE: Final = "(imbalance)"


class Bots:
    """One room's bots. Apply each command that `act` yields before taking the next."""

    def __init__(self, session: Session, seed: int = 0) -> None:
        self.mood: Mood = "off"
        self.occupied: Collection[str] = ()
        self.watched: Collection[str] = ()
        self._context = BotContext(session, seed)
        self._market = session.market
        self._upkeep = Upkeep(self._context)
        self._beat = self._market.now
        self.situation: RunningSituation | None = None
        # For each broadcast, imbalance or held order, when each member will deal with it.
        self._schedule: dict[tuple[str, int], list[tuple[int, str]]] = {}

    @property
    def next_due(self) -> int | None:
        """The room time of the next action, which may have passed."""
        times = [self.situation.due] if self.situation else []
        if self.mood != "off":
            self._update_schedule()
            times.append(self._beat)
            times += [due for plan in self._schedule.values() for due, _ in plan]
        return min(times, default=None)

    @property
    def showing(self) -> Narration | None:
        return self.situation.narration if self.situation else None

    def act(self) -> Iterator[Command]:
        """The commands that are due now."""
        self._context.occupied, self._context.watched = self.occupied, self.watched
        if self.situation and self.situation.due <= self._market.now:
            yield from self.situation.steps()
            if self.situation.narration.outcome:
                self.situation = None
        if self.mood == "off":
            return
        self._context.settings = MOOD_SETTINGS[self.mood]
        if self._beat <= self._market.now:
            for command in self._one_beat():
                # A person may have taken over one of the bots' own brokers.
                if not (
                    isinstance(command, EnterOrder | StartAuction | Respond)
                    and command.member in self.occupied
                ):
                    yield command
        yield from self._run_scheduled()

    def notice(self, command: Command) -> None:
        """Leaves alone for a while whatever a person has just set by hand."""
        context = self._context
        match command:
            case AwayQuote():
                context.hold(10 * _MINUTE, "away", command.exchange, command.series)
                context.hold(_MINUTE, "orders", command.series)
            case EnterQuote():
                context.hold(2 * _MINUTE, "quote", command.member, command.series)
            case StockQuote():
                context.hold(_MINUTE, "stock", command.option_class)
                context.stock_centres.pop(command.option_class, None)
            case AcceptDirected() | VolunteerBackup():
                context.hold(60 * _MINUTE, "elections", command.member)

    def stage(self, name: str, series: str = "") -> str:
        """Starts a situation and gives its series. With no name, ends the one that is playing."""
        if not name:
            if self.situation:
                self.situation.cut_short()
            return ""
        if name not in SITUATIONS:
            raise CannotStage(f"There is no situation called {name!r}.")
        if self.showing:
            raise CannotStage(f"“{SITUATIONS[self.showing.name].title}” is still playing.")
        self._context.occupied = self.occupied
        self.situation = RunningSituation(self._context, SITUATIONS[name], series)
        return self.situation.narration.series

    def take_over(self, earlier: "Bots", commands: Iterator[Command]) -> None:
        """Carries on the situation of bots whose session was lost. See `move_to`."""
        self._context.learn_from(earlier._context)
        self.situation = earlier.situation
        if self.situation:
            self.situation.move_to(self._context, commands)

    def _one_beat(self) -> Iterator[Command]:
        context, settings, now = self._context, self._context.settings, self._market.now
        self._beat = now + int(settings.beat * context.rng.uniform(0.3, 1.7))
        if not self._market.books:
            return
        yield from enrol(self._market)
        yield from self._upkeep.restore_makers()
        for command in self._upkeep.repairs():
            self._beat = min(self._beat, now + _REPAIR_BEAT)
            yield command
        yield from customers.tidy(context)
        classes = [book.option_class for book in context.watched_books()]
        bare = any(not each.legging_orders for each in classes or self._market.classes.values())
        actions = (
            (settings.stock, outside.move_stock),
            (settings.quotes, quoting.refresh),
            (settings.away, outside.improve_away),
            (settings.orders, customers.send_order),
            (settings.spreads * (3 if bare else 1), spreads.send_spread),
            # Another auction's card would draw the eye from a staged situation.
            (0 if self.situation else settings.auctions, auctions.start_auction),
        )
        # An action may find nothing to do, and a step of the clock should show something.
        for _ in range(4):
            acted = False
            for command in context.weighted(actions)(context):
                acted = True
                yield command
            if acted:
                return

    def _update_schedule(self) -> None:
        """Schedules actions for new broadcasts, imbalances and held orders, and drops old ones."""
        context, market, known = self._context, self._market, self._schedule
        context.occupied = self.occupied
        self._beat = min(self._beat, market.now + _LONGEST_BEAT)  # the date may have been put back
        staged = self.situation.narration.instruments if self.situation else ()
        current = {}
        for name, broadcast in market.broadcasts.items():
            if broadcast.order.instrument not in staged:
                key = (name, broadcast.ends_at)
                current[key] = (
                    known[key] if key in known else auctions.plan_answers(context, broadcast)
                )
        for name, delay in desks.waiting(context).items():
            if market.orders[name].instrument not in staged:
                current[name, delay] = known.get((name, delay)) or [
                    (market.now + delay, _HELD_ORDER)
                ]
        for message in rotations.imbalances(context):
            if message.instrument not in staged:
                key = (message.instrument, message.ends_at)
                # Late in the period, so that people have the first chance.
                due = message.at + (message.ends_at - message.at) * 7 // 10
                current[key] = known.get(key, [(due, _IMBALANCE)])
        self._schedule = current

    def _run_scheduled(self) -> Iterator[Command]:
        now = self._market.now
        while True:
            self._update_schedule()
            due = [
                (name, plan, entry)
                for (name, _), plan in self._schedule.items()
                for entry in plan
                if entry[0] <= now
            ]
            if not due:
                return
            name, plan, entry = due[0]
            plan.remove(entry)
            if entry[1] == _HELD_ORDER:
                yield from desks.handle(self._context, name)
            elif entry[1] == _IMBALANCE:
                yield from rotations.answer_imbalance(self._context, name)
            else:
                yield from auctions.answer(self._context, name, entry[1])
