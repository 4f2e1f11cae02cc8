import asyncio
import time

from webui.runtime.worker.scheduler import Scheduler


def test_rooms_that_are_always_due_take_turns_and_leave_gaps_for_a_request():
    scheduler, log = Scheduler(), []

    async def room(name):
        wake = asyncio.Event()
        for _ in range(3):
            wake.clear()
            asyncio.get_running_loop().call_soon(scheduler.join, wake)
            await wake.wait()
            with scheduler.working():
                log.append(name)
                time.sleep(0.01)

    async def main():
        rooms = asyncio.gather(*map(room, "abcd"))
        while not rooms.done():
            log.append(".")
            await asyncio.sleep(0)

    asyncio.run(main())
    passes_between_turns = "".join(log).translate(str.maketrans("abcd", "||||")).split("|")[1:-1]
    assert [name for name in log if name != "."] == list("abcd" * 3)
    assert min(map(len, passes_between_turns)) >= 2


def test_a_room_that_leaves_the_queue_is_not_woken():
    async def main():
        scheduler, (first, gone, last) = Scheduler(), (asyncio.Event() for _ in range(3))
        for wake in (first, gone, last):
            scheduler.join(wake)
        scheduler.leave(gone)
        await asyncio.wait_for(last.wait(), 30)
        return first.is_set(), gone.is_set()

    assert asyncio.run(main()) == (True, False)
