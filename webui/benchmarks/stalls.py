"""`bench stalls`: how long an order waits while the worst inputs go to other rooms and pages.

It uses only HTTP and the floor's socket, so it can measure another checkout too.
"""

import asyncio
import http.client
import json
import threading
import time
from argparse import Namespace
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from http.cookies import SimpleCookie
from itertools import count
from pathlib import Path
from typing import Final
from urllib.parse import urlsplit

from django.conf import settings

from webui.benchmarks.costly import Costly, costly_inputs, costly_requests
from webui.benchmarks.floor_page import floor_panels
from webui.benchmarks.processes import Sandbox
from webui.benchmarks.visitor import Visitor, encoded

AIM_SECONDS: Final = 0.5
# A case that is still running by now is given up, and its server is replaced.
_GIVE_UP_SECONDS: Final = 50
_BETWEEN_ORDERS: Final = 0.025
_AT_ONCE: Final = 12

# Sends one case's input, and returns the status of its main answer.
Attack = Callable[[Visitor], int]


def main(options: Namespace) -> int:
    cases = [each for each in _cases(options.size) if options.only in each[0]]
    waits: list[float] = []
    print(f"{'input':44}{'answer':>8}{'took':>9}{'slowest order elsewhere':>26}")
    while cases:
        server = Sandbox("demo")
        if options.checkout:
            server.argv[1] = str(Path(options.checkout, "manage.py"))
        with server:
            visitor, status = _sign_in(server), 200
            neighbour = _in_new_room(visitor, "setup standard")
            # The first long script starts a job's process, which no one case should be charged for.
            cases.insert(0, ("a server's first job", _first_job))
            while cases and status:
                name, attack = cases.pop(0)
                status, took, slowest = _measure(partial(attack, visitor), neighbour, server)
                if attack is _first_job and not status:
                    raise RuntimeError("The server could not make a room from a long script.")
                waits.append(slowest)
                print(f"{name:44}{status or 'none':>8}{took:>7.2f} s{slowest:>24.3f} s", flush=True)
    print(f"slowest of all: {max(waits, default=0):.3f} s, against an aim of {AIM_SECONDS} s")
    return int(max(waits, default=0) > AIM_SECONDS)


def _cases(size: int) -> Iterator[tuple[str, Attack]]:
    inputs = costly_inputs(size)
    for name, costly in inputs.items():
        yield name, partial(_send_and_read, costly)
    crowd = inputs["stops into a pro-rata crowd"]
    yield f"that crowd in {_AT_ONCE // 2} rooms at once", partial(_in_many_rooms, crowd)
    for name, (path, form, data) in costly_requests().items():
        # Encoding a large body would hold up this process's own orders, so it comes first.
        yield name, partial(_request, path, encoded(form, data), 1)
    small = costly_inputs(900)["stops into a pro-rata crowd"]
    form = {"name": "Costly", "text": small.script + small.lines}
    checks = partial(_request, "/scenarios/editor/check/", encoded(form, None), _AT_ONCE)
    yield f"{_AT_ONCE} costly editor checks at once", checks


def _measure(
    attack: Callable[[], int], neighbour: Visitor, server: Sandbox
) -> tuple[int, float, float]:
    """The attack's status (0 if it was given up) and time, and the neighbour's slowest order."""
    given_up = threading.Event()

    def give_up() -> None:
        given_up.set()
        server.kill()

    watchdog = threading.Timer(_GIVE_UP_SECONDS, give_up)
    started, slowest = time.perf_counter(), 0.0
    with ThreadPoolExecutor(1) as pool:
        watchdog.start()
        attacking = pool.submit(attack)
        for number in count():
            side = ("buy", "sell")[number % 2]
            line = f"order n{time.monotonic_ns()} BRK {side} 1 C50 1.00"
            sent = time.perf_counter()
            with suppress(OSError, http.client.HTTPException):
                if (status := _submit(neighbour, line)) not in (200, 503):
                    raise RuntimeError(f"The neighbour's order got status {status}.")
            slowest = max(slowest, time.perf_counter() - sent)
            if attacking.done() or given_up.is_set():
                break
            time.sleep(_BETWEEN_ORDERS)
        watchdog.cancel()
    took = time.perf_counter() - started
    return 0 if given_up.is_set() else attacking.result(), took, slowest


def _sign_in(server: Sandbox) -> Visitor:
    answer = Visitor(server.url, "", "").request(urlsplit(server.announced).path)
    cookies = SimpleCookie("; ".join(answer.headers.get_all("Set-Cookie", [])))
    return Visitor(server.url, "", cookies[settings.SESSION_COOKIE_NAME].value)


def _in_new_room(visitor: Visitor, script: str) -> Visitor:
    answer = visitor.request("/api/v1/rooms", data={"scenario": script})
    if answer.status != 201:
        raise RuntimeError(f"No room was made: {answer.text}")
    return Visitor(visitor.url, json.loads(answer.text)["id"], visitor.session)


def _first_job(visitor: Visitor) -> int:
    _in_new_room(visitor, "wait 1ms\n" * 4_000)
    return 201


def _submit(visitor: Visitor, text: str) -> int:
    return visitor.request(f"/api/v1/rooms/{visitor.room}/commands", data={"text": text}).status


def _send_and_read(costly: Costly, visitor: Visitor) -> int:
    """Makes the room, sends the lines, and then reads it in each way, live and rewound."""
    visitor = _in_new_room(visitor, costly.script)
    page, api = f"/rooms/{visitor.room}", f"/api/v1/rooms/{visitor.room}"
    order = "series=C50&side=buy&qty=9000&price=1.10&type=limit&lasts=day&capacity=firm&acting=BRK"
    for view in ("", "&xray=on"):
        visitor.request(f"{page}/preview/?{order}{view}")
    status = _submit(visitor, costly.lines)
    seq = json.loads(visitor.request(api).text).get("seq", 1)
    for path in (f"{api}/market", f"{api}/books/C50", f"{api}/events?after={seq - 1}"):
        visitor.request(path)
    asyncio.run(_watch(visitor, floor_panels(visitor), [None, seq - 1]))
    visitor.request(f"{page}/complete/?text=cancel+")
    visitor.request(f"{page}/bench/trades.csv")
    return status


async def _watch(visitor: Visitor, panels: list[str], points: list[int | None]) -> None:
    async with visitor.socket() as socket:
        for at in points:
            wanted = {"type": "watch", "panels": panels, "series": "C50", "at": at}
            await socket.send(json.dumps(wanted))
            async for text in socket:
                if (frame := json.loads(text))["type"] == "frame":
                    await socket.send(json.dumps({"type": "ack", "n": frame["n"]}))
                    if frame["full"] and frame["you"]["at"] == at:
                        break


def _in_many_rooms(costly: Costly, visitor: Visitor) -> int:
    rooms = [_in_new_room(visitor, costly.script) for _ in range(_AT_ONCE // 2)]
    with ThreadPoolExecutor(len(rooms)) as pool:
        return max(pool.map(partial(_submit, text=costly.lines), rooms))


def _request(path: str, body: tuple[bytes | None, str], times: int, visitor: Visitor) -> int:
    with ThreadPoolExecutor(times) as pool:
        return max(pool.map(lambda _: visitor.send(path, *body).status, range(times)))
