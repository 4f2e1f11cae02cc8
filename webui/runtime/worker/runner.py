"""One room's loop in the worker: take requests, commit, answer, draw.

Nothing is answered or drawn until what it rests on is in the journal. If a write fails, the room in
memory is thrown away, and opened again from the journal.

Whatever runs the engine or reads the room is done `off_the_loop`, and awaited, so the room still
does one thing at a time.
"""

import asyncio
import logging
import time
from collections import deque
from contextlib import suppress
from typing import Final, NoReturn

from django.db import Error as DatabaseError

from exchange import packing
from webui.errors import NOT_SENT, EngineAway, EngineFault, Gone, Refusal, Unconfirmed
from webui.runtime import messages as m
from webui.runtime import wire
from webui.runtime.scene import Viewer
from webui.runtime.storage import journal, loading, narrations
from webui.runtime.storage.snapshots import SnapshotSaver
from webui.runtime.turns import off_the_loop
from webui.runtime.worker import controls, failed_writes
from webui.runtime.worker.frame_rate import FrameTimer
from webui.runtime.worker.live import LiveRoom
from webui.runtime.worker.notices import FaultNotice
from webui.runtime.worker.opening import Opener
from webui.runtime.worker.scheduler import Scheduler
from webui.runtime.worker.submissions import Submissions, check_deadline
from webui.runtime.worker.subscriptions import Subscriptions, rights_of

log = logging.getLogger(__name__)

_BATCH: Final = 50
_BATCH_SECONDS: Final = 0.03
_REFRESH_SECONDS: Final = 3.0
# Each commit writes several pages, so what nobody has been shown or told waits this long for more.
_UNSEEN_SECONDS: Final = 1.0
# With no socket, how long after a call the clock runs, and how long the room stays in memory.
ATTENDED_SECONDS = 30.0
KEPT_SECONDS = 600.0
_DATABASE_AWAY: Final = "The database is not answering, so nothing was sent."


class RoomRunner:
    """The task that owns one room while it is in memory."""

    def __init__(
        self, room: str, writer: journal.Writer, outbox: wire.Outbox, scheduler: Scheduler
    ) -> None:
        self.id = room
        self._writer = writer
        self._outbox = outbox
        self._scheduler = scheduler
        self._inbox: deque[m.Request] = deque()
        self._wake = asyncio.Event()
        self._subscriptions = Subscriptions(room)
        self._fault_notice = FaultNotice()
        self._submissions = Submissions()
        self._key = room  # of the journal that the room in memory was read from
        self._saver = SnapshotSaver(self._key)
        self._live: LiveRoom | None = None
        self._held_replies: list[tuple[m.Request, object]] = []  # answers that wait for the commit
        self._last_used_at = self._refreshed = self._committed = time.monotonic()
        self._frame_timer = FrameTimer(outbox)
        self._closing = self._watchers_changed = False

    def post(self, request: m.Request) -> None:
        self._inbox.append(request)
        self._wake.set()

    def close(self) -> None:
        self._closing = True
        self._wake.set()

    async def run(self) -> list[m.Request]:
        """Serves the room until it is closed or idle. Returns the requests that came too late."""
        try:
            while not self._closing and time.monotonic() - self._last_used_at < KEPT_SECONDS:
                try:
                    delay = await self._run_once()
                except Gone:
                    raise
                except Refusal:
                    delay = 1.0
                except Exception:
                    log.exception("Room %s failed, and will be opened again", self.id)
                    self._discard(EngineFault("The room failed, and is being opened again."))
                    delay = 1.0
                await self._sleep(delay)
            await self._unload()
        except Gone as gone:
            for hub in self._subscriptions.hubs:
                self._outbox.send(hub, m.Closed(self.id))
            while self._inbox:
                self._reply(self._inbox.popleft(), gone)
        return list(self._inbox)

    async def _sleep(self, seconds: float) -> None:
        if self._inbox or self._closing:
            await asyncio.sleep(0)
            return
        self._wake.clear()
        timer = asyncio.get_running_loop().call_later(seconds, self._scheduler.join, self._wake)
        await self._wake.wait()
        timer.cancel()
        self._scheduler.leave(self._wake)

    async def _run_once(self) -> float:
        """One pass of the loop. Returns the seconds until the next is due."""
        # No request is in hand while the room opens, which may outlast a deadline.
        await self._open()
        batch_ends = time.monotonic() + _BATCH_SECONDS
        for _ in range(min(len(self._inbox), _BATCH)):
            await self._handle_request(self._inbox.popleft())
            if self._live is None or time.monotonic() > batch_ends:
                break
        live = await self._open()
        now = time.monotonic()
        self._subscriptions.forget_dead_hubs()
        if self._subscriptions:
            self._last_used_at = now
        attended = now - self._last_used_at < ATTENDED_SECONDS
        if attended and now - self._refreshed > _REFRESH_SECONDS:
            # In case word of a change was lost, or it was made by a process with no link to here.
            live = await self._refresh()
        if self._watchers_changed:
            self._watchers_changed = False
            live.update_watchers(self._subscriptions)
        if live.has_work(attended):
            with self._scheduler.working():
                await off_the_loop(live.run_clock, attended=attended)
        drawing = self._frame_timer.seconds_until_due(live, self._subscriptions) <= 0
        waited = now - self._committed >= _UNSEEN_SECONDS
        if drawing or waited or self._held_replies or not attended:
            await self._commit()
            if self._live is not live:
                return 0.0
            await self._saver.save_if_due(live.timeline)
        if drawing:
            with self._scheduler.working():
                await self._frame_timer.draw(live, self._subscriptions)
        until_draw = self._frame_timer.seconds_until_due(live, self._subscriptions)
        return min(until_draw, live.seconds_until_due(), 1.0 if attended else 30.0)

    async def _handle_request(self, request: m.Request) -> None:
        committed = False
        try:
            check_deadline(request.deadline)
            answer = await self._answer(request)
            committed = self._repeats_what_is_committed(answer)
            if isinstance(request.body, m.Submit | m.Ask):
                answer = wire.Packed(await off_the_loop(packing.dumps, answer))
        except Refusal as refusal:
            answer = refusal
        except Exception:
            log.exception("Room %s could not answer %.300r", self.id, request.body)
            answer = EngineFault("That failed through a fault in the sandbox. It has been logged.")
        if self._live and self._live.timeline.uncommitted and not committed:
            self._held_replies.append((request, answer))
        else:
            self._reply(request, answer)

    def _repeats_what_is_committed(self, answer: object) -> bool:
        """Whether this is a retry's receipt that stands even if the next write fails."""
        rows = self._live.timeline.uncommitted if self._live else []
        if not (rows and isinstance(answer, m.Receipt)):
            return False
        return answer.repeated and answer.seq < rows[0].seq

    async def _answer(self, request: m.Request) -> object:
        origin, body = request.origin, request.body
        if isinstance(body, m.Submit | m.Ask | m.Stage):
            self._last_used_at = time.monotonic()
        # A running clock sends a frame each second, which answers a renewal soon enough.
        routine = isinstance(body, m.Renew) and self._live is not None and self._live.clock.rate > 0
        self._frame_timer.urgent |= not (routine or isinstance(body, m.Ask))
        match body:
            case m.Subscribe() | m.Renew():
                live = await self._open()
                if isinstance(body, m.Renew):
                    self._subscriptions.renew(origin, body)
                else:
                    if body.seat not in live.people:
                        live = await self._refresh()
                    self._subscriptions.subscribe(origin, body)
                self._watchers_changed = True
            case m.Submit():
                live, person = await self._identify(body.person)
                return await off_the_loop(
                    self._submissions.run, live, person, body, request.deadline
                )
            case m.Ask():
                live, person = await self._identify(body.person)
                viewer = Viewer(rights_of(person, body.watch, live.settings.xray), body.watch)
                return await off_the_loop(
                    lambda: body.query(live.scene(body.watch.at), viewer, *body.args)
                )
            case m.Stage():
                live, person = await self._identify(body.person)
                check_deadline(request.deadline)
                return await off_the_loop(controls.stage, live, person, body.name, body.series)
            case m.Step():
                live = await self._open()
                check_deadline(request.deadline)
                step = controls.step_to_caption if body.to_caption else controls.step
                await off_the_loop(step, live)
            case m.Refresh():
                await self._refresh()
            case m.Reset():
                if body.carry_on and self._live and self._live.state().showing:
                    # Nothing would be left to undo its halt in the new history.
                    await off_the_loop(controls.stage, self._live, None, "", "")
                await self._commit()
                await self._saver.finish()
                check_deadline(request.deadline)
                market = (await self._open()).market if body.carry_on else None
                self._live, self._fault_notice = None, FaultNotice()
                try:
                    return await journal.long_query(loading.reset, self.id, market, body.reseed)
                except DatabaseError:
                    raise Unconfirmed(failed_writes.DATABASE_LOST) from None
        return None

    async def _identify(self, claimed: m.Person | None) -> tuple[LiveRoom, m.Person | None]:
        """The room, and the worker's own record of the seat that a request claims."""
        live = await self._open()
        if claimed is None:
            return live, None
        if live.people.get(claimed.seat) != claimed:
            live = await self._refresh()
        if claimed.seat not in live.people:
            raise Gone("You no longer have a seat in this room.")
        return live, live.people[claimed.seat]

    async def _open(self) -> LiveRoom:
        if self._live is None:
            try:
                key = await journal.short_query(journal.key_of, self.id)
                timeline = await Opener(self.id).load(self._while_opening)
                settings, people = await journal.short_query(loading.read_room, self.id)
                told = await journal.short_query(narrations.read, self.id, settings.resets)
                if key != await journal.short_query(journal.key_of, self.id):
                    raise EngineAway(NOT_SENT)  # another worker has just reset it
            except DatabaseError as error:
                log.warning("Cannot open room %s: %s", self.id, error)
                self._refuse_waiting(EngineAway(_DATABASE_AWAY))
            except Refusal as refusal:
                self._refuse_waiting(refusal)
            except Exception:
                log.exception("Cannot open room %s", self.id)
                self._refuse_waiting(EngineFault("The room failed to open. It has been logged."))
            if key != self._key:
                self._key, self._saver = key, SnapshotSaver(key)
            self._live = LiveRoom(self.id, timeline, settings, self._fault_notice, told)
            self._subscriptions.start_over()
            await off_the_loop(self._live.apply_settings, settings, people)
            self._frame_timer.urgent = self._watchers_changed = True
        return self._live

    def _while_opening(self, opener: Opener) -> None:
        """Shows the watchers how far the room has got, and answers those who cannot wait."""
        if self._closing:
            raise EngineAway(NOT_SENT)
        for _ in range(len(self._inbox)):
            request = self._inbox.popleft()
            if isinstance(request.body, m.Subscribe):
                self._subscriptions.subscribe(request.origin, request.body)
            elif isinstance(request.body, m.Renew):
                self._subscriptions.renew(request.origin, request.body)
            elif isinstance(request.body, m.Refresh):
                self._reply(request, None)  # settings are read after the journal
            elif refusal := opener.refusal_for(request):
                self._reply(request, refusal)
            else:
                self._inbox.append(request)
        for hub in self._subscriptions.hubs:
            self._outbox.send(hub, opener.progress)

    def _refuse_waiting(self, refusal: Refusal) -> NoReturn:
        while self._inbox:
            self._reply(self._inbox.popleft(), refusal)
        raise refusal

    async def _refresh(self) -> LiveRoom:
        live = await self._open()
        self._refreshed = time.monotonic()
        try:
            settings, people = await journal.short_query(loading.read_room, self.id)
            if settings.resets != live.settings.resets:
                # By a worker that took over while this one was frozen.
                raise EngineAway(NOT_SENT)
            if (settings, people) != (live.settings, live.people):
                self._frame_timer.urgent = self._watchers_changed = True
            await off_the_loop(live.apply_settings, settings, people)
        except DatabaseError:
            pass
        except (Gone, EngineAway) as refusal:
            self._discard(refusal)
            raise
        return live

    async def _commit(self) -> None:
        if self._live and (rows := self._live.timeline.take_uncommitted()):
            self._committed = time.monotonic()
            write = journal.Write(self.id, self._key, rows)
            try:
                await self._writer.commit(write)
            except DatabaseError as error:
                log.warning("The journal of room %s refused a write: %s", self.id, error)
                refusal, database_at_fault = await failed_writes.outcome_of(write, error)
                if database_at_fault:
                    self._fault_notice.pause_after_failed_write()
                self._discard(refusal)
        if self._live and (told := self._live.narrator.take_unsaved()):
            # The room goes on without it, and the next caption saves it all again.
            with suppress(DatabaseError):
                await journal.short_query(narrations.write, self.id, told)
        held, self._held_replies = self._held_replies, []
        for request, answer in held:
            self._reply(request, answer)

    def _discard(self, refusal: Refusal) -> None:
        held, self._held_replies, self._live = self._held_replies, [], None
        for request, _ in held:
            self._reply(request, refusal)

    def _reply(self, request: m.Request, answer: object) -> None:
        if not request.id:
            return
        try:
            self._outbox.send(request.origin, m.Reply(request.id, answer))
        except Exception:
            log.exception("Cannot send the answer to %.300r", request.body)
            self._reply(request, EngineFault("The answer could not be sent. It has been logged."))

    async def _unload(self) -> None:
        if self._live:
            await off_the_loop(self._live.run_clock, attended=False)
            await self._commit()
        await self._saver.finish()
        if self._live:
            await self._saver.save_if_due(self._live.timeline)
            await self._saver.finish()
