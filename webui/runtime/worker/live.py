"""A room in the worker's memory: its timeline, clock, bots and people. It does no I/O."""

import logging
import re
import time
from typing import Final, cast

from exchange import budget
from exchange.bots import HOME_SERIES, SITUATIONS, Bots, Mood, is_bot
from exchange.model.clock import time_of_day
from exchange.model.commands import AddMember, Command, Wait
from exchange.model.events import Event
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.language import word_for
from exchange.state.market import Market
from webui import limits
from webui.errors import EngineFault, Forbidden
from webui.rooms.models import MADE_MEMBER
from webui.runtime.messages import BOTS, SET_UP, STAGED, Presence, RoomState, Showing
from webui.runtime.scene import Scene
from webui.runtime.storage.differences import describe_difference
from webui.runtime.storage.loading import People, RoomSettings
from webui.runtime.storage.narrations import Stored
from webui.runtime.storage.timeline import Timeline
from webui.runtime.worker.clock import Clock, SlowMotion, caption_rate
from webui.runtime.worker.narrator import Narrator
from webui.runtime.worker.notices import FaultNotice, filling_notice
from webui.runtime.worker.subscriptions import Subscriptions
from webui.runtime.worker.watchers import Watchers

log = logging.getLogger(__name__)

# A clock that cannot keep up slips, so that the other rooms get their turn.
_TURN_SECONDS: Final = 0.03
# The seed would tell a trainee what the bots will do.
_PUBLIC_SETTINGS: Final = tuple(name for name in RoomSettings.__struct_fields__ if name != "seed")
_BOTS_REST_SECONDS: Final = 60.0
_BOTS_REST: Final = (
    "A bot’s command was past the budget of work, and was set aside. The bots rest for a minute."
)


class LiveRoom:
    """Runs one room's commands, timers and bots. Its runner commits what they produce."""

    def __init__(
        self,
        room: str,
        timeline: Timeline,
        settings: RoomSettings,
        fault_notice: FaultNotice,
        narrations: Stored | None = None,
    ) -> None:
        self.id = room
        self.timeline = timeline
        self.settings = settings
        self.people: People = {}
        self.clock = Clock(self.market.now)
        self.narrator = Narrator(narrations or Stored(settings.resets), timeline.seq)
        self._fault_notice = fault_notice
        self._slow_motion = SlowMotion(self.market)
        self._watching = Watchers()
        self._presence: dict[int, Presence] | None = None
        self._bots_rest_until = 0.0
        self._attended = self._slowed = self.stuck = False
        self._start_bots()

    @property
    def market(self) -> Market:
        return self.timeline.session.market

    # People and settings

    def apply_settings(self, settings: RoomSettings, people: People) -> None:
        """Applies settings and seats read from the database, and adds trainees' new members."""
        if settings != self.settings:
            self.catch_up()
            self.settings, self.stuck = settings, False
            self.configure_bots()
            self.update_rate(caught_up=True)
        if people != self.people:
            self.people, self._presence = people, None
        # Doing this here also covers a reset, and a seat made while the engine was away.
        for name in sorted({person.member for person in people.values()} - {*self.market.members}):
            if re.fullmatch(MADE_MEMBER, name) and not settings.archived:
                self._run_own(AddMember(name, "eam"))
        self.end_interrupted_situation()

    def update_watchers(self, subscriptions: Subscriptions) -> None:
        """Notes who is watching what, which steers the bots and the slowing of the clock."""
        watching = Watchers.of(subscriptions, self.people, self.timeline.seq)
        if watching.online != self._watching.online:
            self._presence = None
        self._watching = watching
        self.configure_bots()

    @property
    def follow_at(self) -> int | None:
        """The command that the class's screens are rewound to, if they follow an instructor's."""
        return self._watching.rewound_to if self.settings.follow else None

    def has_work(self, attended: bool) -> bool:
        """Whether `run_clock` would change anything."""
        woken = 0 < self._bots_rest_until < time.monotonic()
        changed = attended != self._attended or self._rate() != self.clock.rate
        return woken or changed or self._situation_interrupted() or self.seconds_until_due() <= 0

    def run_clock(self, *, attended: bool) -> None:
        """Runs what is due. The clock runs only while someone is using the room."""
        self._attended = attended
        self.end_interrupted_situation()
        if 0 < self._bots_rest_until < time.monotonic():
            self._bots_rest_until = 0.0
            self.configure_bots()
        self.update_rate()
        self._tick()

    # Commands

    def run(
        self, command: Command, sender: str = "", seat: int | None = None, client_id: str = ""
    ) -> list[Event]:
        """Runs one command. If it raises `ScenarioError` or `EngineFault`, nothing has changed."""
        try:
            events = self.timeline.run(command, sender, seat, client_id)
        except ScenarioError:
            raise
        except Exception:
            log.exception("Room %s set aside %r after %d", self.id, command, self.timeline.seq)
            self.roll_back(self.timeline.seq)
            self._fault_notice.report(
                f"At {time_of_day(self.market.now)} the engine failed on a command, "
                f"{word_for(command).name}, which was set aside. The server’s log has the details."
            )
            raise EngineFault(
                "The engine failed on that command. It has been set aside and logged, "
                "and the room is as it was."
            ) from None
        self._slow_motion.notice(events, self._involves_people, bots_too=not self.bots.showing)
        self.narrator.notice(self.timeline.seq, events)
        return events

    def people_acted(self, commands: list[Command], time_before: int) -> None:
        """Updates the bots, the clock and presence after a submission."""
        for command in commands:
            self.bots.notice(command)
        if self.market.now != time_before:
            self.clock.set(self.market.now, self.clock.rate)
        self._presence = None
        self.update_rate(caught_up=True)

    def roll_back(self, seq: int) -> None:
        """Takes back the commands after `seq`. A situation goes on, unless one was its own."""
        timeline, earlier, situation = self.timeline, self.bots, self.bots.situation
        with budget.limited():
            timeline.truncate(seq)
            self.narrator.take_back(seq)
            if situation is None or situation.in_step:
                self._start_bots()
                return
            began = situation.narration.began
            commands = [entry.command for entry in timeline.session.history.entries(began)]
            timeline.session = timeline.at(began).copy()
            self._start_bots()
            self.bots.take_over(earlier, iter(commands))

    def check_open(self) -> None:
        if self.settings.archived:
            raise Forbidden("This room is archived. It can be read and branched, but not changed.")

    # Situations

    def _situation_interrupted(self) -> bool:
        """Whether a restart or a fault has lost the script of a situation that was playing."""
        latest = self.narrator.latest
        return latest is not None and not latest.outcome and latest is not self.bots.showing

    def end_interrupted_situation(self) -> None:
        if (latest := self.narrator.latest) and self._situation_interrupted():
            for command in self.narrator.take_put_back():
                if not self.settings.archived:
                    self._run_own(command, STAGED)
            latest.end("interrupted", self.timeline.seq, self.market.now)

    # Time

    def _tick(self) -> None:
        """Runs the timers and bots that are due."""
        ends = time.monotonic() + _TURN_SECONDS
        while self.clock.rate:
            # The clock is read even with nothing due, since it takes a long gap for sleep.
            now, due = self.clock.now, self.next_due()
            if due is None or due > now:
                return
            self.advance_to(due)
            self.update_rate(caught_up=True)
            if time.monotonic() > ends:
                self.clock.set(self.market.now, self.clock.rate)
                return

    def catch_up(self) -> None:
        """Brings the market to the clock. Due timers fire first, however late the wake-up was."""
        self._tick()
        if self.clock.rate:
            self._wait_until(self.clock.now)

    def seconds_until_due(self) -> float:
        due = self.next_due() if self.clock.rate else None
        return float("inf") if due is None else self.clock.seconds_until(due)

    def next_due(self) -> int | None:
        dues = (self.market.timers.next_due, self.bots.next_due)
        return min((due for due in dues if due is not None), default=None)

    def advance_to(self, due: int) -> None:
        self._wait_until(due)
        bots, bots_due = self.bots, self.bots.next_due
        if bots_due is None or bots_due > self.market.now:
            return
        situation = bots.situation
        playing = situation if situation and situation.due <= self.market.now else None
        try:
            if playing:
                self.narrator.follow(playing)
            for command in bots.act():
                staged = STAGED if playing and playing.narration.captions else SET_UP
                self._run_own(command, staged if playing and playing.sending else BOTS)
                if self.bots is not bots:
                    return
            self.configure_bots()
        except Exception:
            log.exception("The bots of room %s failed, and start afresh", self.id)
            self._start_bots()
        finally:
            if playing:
                self.narrator.follow(playing)

    def _wait_until(self, at: int) -> None:
        timer = self.market.timers.next_due
        if at > self.market.now or (timer is not None and timer <= self.market.now):
            try:
                self.run(Wait(max(at - self.market.now, 0)))
            except EngineFault:
                # The same timer would fail again at once.
                self.stuck = True
                self.clock.set(self.market.now, 0.0)

    def _run_own(self, command: Command, sender: str = "") -> None:
        try:
            with budget.limited(limits.SUBMISSION_STEPS):
                self.run(command, sender)
        except budget.OverBudget:
            # They would meet the same state at their next turn.
            self._bots_rest_until = time.monotonic() + _BOTS_REST_SECONDS
            self.roll_back(self.timeline.seq)
            self._fault_notice.report(_BOTS_REST, _BOTS_REST_SECONDS)
        except (ScenarioError, EngineFault) as error:
            log.warning("Room %s dropped its own %r: %s", self.id, command, error)

    def update_rate(self, *, caught_up: bool = False) -> None:
        """Updates the clock's rate.

        With `caught_up`, the market is not first brought to the clock.
        """
        if (rate := self._rate()) == self.clock.rate:
            return
        if not caught_up:
            self.catch_up()
            rate = self._rate()
        self.clock.set(self.market.now, rate)

    def _rate(self) -> float:
        settings, self._slowed = self.settings, False
        stopped = settings.paused or settings.archived or self.stuck or not self._attended
        full = self.timeline.seq >= limits.COMMANDS_PER_ROOM
        if stopped or full or time.monotonic() < self._fault_notice.paused_until:
            return 0.0
        slowest = self._slow_motion.rate(self.market)
        if (situation := self.bots.situation) and (rate := caption_rate(situation.pause)):
            slowest = min(slowest or rate, rate)
        if settings.slow and slowest is not None and slowest < settings.speed:
            self._slowed = True
            return slowest
        return settings.speed

    # Bots

    def _start_bots(self) -> None:
        self.bots = Bots(self.timeline.session, seed=self.settings.seed)
        self.configure_bots()

    def configure_bots(self) -> None:
        resting = time.monotonic() < self._bots_rest_until
        self.bots.mood = "off" if resting else cast(Mood, self.settings.mood)
        self.bots.occupied = self._watching.members
        # Steps must repeat after a reset, wherever people happen to be looking.
        stepped = {self.settings.follow or HOME_SERIES}
        self.bots.watched = stepped if self.settings.paused else self._watching.series

    def _involves_people(self, member: str, instrument: str) -> bool:
        showing = self.bots.showing
        if member in self._watching.members or (showing and instrument in showing.instruments):
            return True
        # While the bots are on, they stand in for any PMM that nobody is acting as.
        pmms = (option_class.pmm for option_class in self.market.classes.values())
        return not is_bot(member) and (self.settings.mood == "off" or member not in pmms)

    # What others see

    def state(self) -> RoomState:
        settings = self.settings
        return RoomState(
            seq=self.timeline.seq,
            now=max(self.clock.now, self.market.now),
            rate=self.clock.rate,
            slowed=self._slowed,
            notices=self._notices(),
            showing=self._showing(),
            difference=self.timeline.difference,
            follow_at=self.follow_at,
            narrated=self.narrator.revision,
            **{name: getattr(settings, name) for name in _PUBLIC_SETTINGS},
        )

    def scene(self, at: int | None) -> Scene:
        """The room as queries see it: live, or as it was after command `at`."""
        timeline = self.timeline
        seq = timeline.seq if at is None else min(max(at, 0), timeline.seq)
        session = timeline.session if seq == timeline.seq else timeline.at(seq)
        if self._presence is None:
            self._presence = {seat: self._watching.presence(seat, timeline) for seat in self.people}
        state, narrator = self.state(), self.narrator
        return Scene(
            self.id,
            session,
            seq,
            at is None,
            state,
            self._presence,
            timeline.senders,
            timeline.lines,
            timeline.checkpoint,
            narrator.live(state.now, state.speed) if at is None else narrator.at(seq),
        )

    def _showing(self) -> Showing | None:
        showing = self.bots.showing
        return Showing(SITUATIONS[showing.name].title, showing.series) if showing else None

    def _notices(self) -> tuple[str, ...]:
        notices = []
        if difference := self.timeline.difference:
            notices.append(describe_difference(difference, self.timeline.skipped))
        if time.monotonic() < self._fault_notice.fault_until:
            notices.append(self._fault_notice.fault)
        if self.stuck:
            notices.append("The clock has stopped at a timer that the engine cannot run.")
        if not self.settings.archived and (filling := filling_notice(self.timeline.seq)):
            notices.append(filling)
        return tuple(notices)
