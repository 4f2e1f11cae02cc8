"""The engine worker: reads its shards' channels, and gives each request to its room.

Channels' own `Worker` loses messages after an exception and hides an unbounded queue, so this one
receives straight from the layer.
"""

import asyncio
import logging
import secrets
import time
from contextlib import suppress

from django.db import Error as DatabaseError

from webui.runtime import wire
from webui.runtime.messages import Ping, Refresh, Renew, Reply, Request
from webui.runtime.storage import journal
from webui.runtime.worker import leases
from webui.runtime.worker.runner import RoomRunner
from webui.runtime.worker.scheduler import Scheduler

log = logging.getLogger(__name__)


class Worker:
    """Holds shards, and keeps a `RoomRunner` for each of their rooms that is in use."""

    def __init__(self) -> None:
        self.name = secrets.token_hex(4)
        self._writer = journal.Writer()
        self._outbox = wire.Outbox()
        self._scheduler = Scheduler()
        self._listeners: dict[int, asyncio.Task[None]] = {}
        self._rooms: dict[str, tuple[RoomRunner, asyncio.Task[None]]] = {}

    def take_all_shards(self) -> None:
        """Takes every shard without leases, for the worker inside an all-in-one server."""
        for shard in range(wire.SHARDS):
            self._take_shard(shard)

    async def share_rooms(self) -> None:
        """Holds a fair share of the shards by lease, beside any other workers, until cancelled."""
        good_until = 0.0
        try:
            while True:
                asked = time.monotonic()
                try:
                    held, share = await journal.short_query(leases.renew, self.name)
                    good_until = asked + leases.LEASE_SECONDS
                    await self._rebalance(held, share)
                except DatabaseError as error:
                    log.warning("Cannot renew the leases: %s", error)
                    if time.monotonic() > good_until:
                        await self.stop()
                await asyncio.sleep(leases.RENEW_SECONDS)
        finally:
            await self.stop()
            with suppress(DatabaseError):
                await journal.short_query(leases.release, self.name)

    async def stop(self) -> None:
        await asyncio.gather(*map(self._drop_shard, list(self._listeners)))

    async def _rebalance(self, held: set[int], share: int) -> None:
        before = set(self._listeners)
        for shard in before - held:
            await self._drop_shard(shard)
        for shard in held - before:
            self._take_shard(shard)
        if len(held) > share:
            # One at a time, so that putting its rooms away does not let the other leases lapse.
            await self._drop_shard(max(held))
            await journal.short_query(leases.release, self.name, max(held))
        if set(self._listeners) != before:
            log.info("Worker %s holds shards %s", self.name, sorted(self._listeners))

    def _take_shard(self, shard: int) -> None:
        self._listeners[shard] = wire.spawn(wire.listen(wire.shard_channel(shard), self._deliver))

    async def _drop_shard(self, shard: int) -> None:
        self._listeners.pop(shard).cancel()
        leaving = [pair for room, pair in self._rooms.items() if wire.shard_of(room) == shard]
        for runner, _ in leaving:
            runner.close()
        await asyncio.gather(*(task for _, task in leaving), return_exceptions=True)

    def _deliver(self, request: Request) -> None:
        if (shard := wire.shard_of(request.room)) not in self._listeners:
            self._outbox.send(wire.shard_channel(shard), request)  # for the shard's next holder
            return
        body, loaded = request.body, request.room in self._rooms
        needs_no_room = isinstance(body, Refresh) or body == Renew(frozenset())
        if isinstance(body, Ping) or (needs_no_room and not loaded):
            if request.id:
                self._outbox.send(request.origin, Reply(request.id, None))
            return
        if not loaded:
            runner = RoomRunner(request.room, self._writer, self._outbox, self._scheduler)
            self._rooms[request.room] = (runner, wire.spawn(self._run(runner)))
        self._rooms[request.room][0].post(request)

    async def _run(self, runner: RoomRunner) -> None:
        try:
            late = await runner.run()
        finally:
            del self._rooms[runner.id]
        for request in late:
            self._deliver(request)
