"""The state of the market: halts, LULD, the router, members and listings."""

from collections import Counter
from itertools import islice
from typing import Final, get_args

from exchange.explain.rotation import standing_text
from exchange.model.clock import SECOND, duration
from exchange.model.prices import dollars
from exchange.model.terms import BUY, CATEGORIES, SELL, LuldState, side_name
from exchange.rules.office import recovery_test
from exchange.scenario.slots import strike_text
from webui.operations.panels.common import (
    MOST_ROWS,
    duration_text,
    is_staff,
    log_lines,
    may_see,
    office_panel,
    sees_all,
    terms_text,
    time_text,
)
from webui.runtime.scene import Scene, Viewer

_MOST_ROTATIONS: Final = 8


@office_panel("states")
def states(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market = scene.market
    classes = []
    for name, option_class in market.classes.items():
        stages = ("rotating" if book.rotation else book.state for book in market.books_of(name))
        classes.append((name, dict(Counter(stages)), option_class.stock_halted))
    verbs = (("halted", "Halt"), ("rotate", "Rotate"), ("open", "Open"), ("closed", "Close"))
    return {"classes": classes, "verbs": verbs, "date": str(market.date), "staff": is_staff(viewer)}


@office_panel("rotations")
def rotations(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market = scene.market
    running = [(book, book.rotation) for book in market.books.values() if book.rotation]
    running.sort(key=lambda each: not each[1].messages)
    rows = [
        {
            "name": book.name,
            "began": time_text(market, rotation.started_at),
            "messages": len(rotation.messages),
            "why": standing_text(market, book, rotation),
        }
        for book, rotation in running[:_MOST_ROTATIONS]
    ]
    return {"rotations": rows, "more": len(running) - len(rows)}


@office_panel("halts")
def halts(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market, rows = scene.market, []
    for halt in scene.history.halts()[::-1][:MOST_ROWS]:
        lasted = None if halt.ended_at is None else halt.ended_at - halt.started_at
        rows.append(
            {
                "number": halt.number,
                "name": halt.instrument,
                "series": len(halt.series),
                "since": str(halt.started_at),
                "began": time_text(market, halt.started_at),
                "ended": "" if halt.ended_at is None else time_text(market, halt.ended_at),
                "closed": halt.ended_as == "closed",
                "lasted": ""
                if lasted is None
                else f"{duration_text(lasted)}.{lasted % SECOND:03d}",
                "effects": (halt.quotes_cancelled, halt.orders_kept) if sees_all(viewer) else (),
            }
        )
    return {"halts": rows, "everything": sees_all(viewer)}


@office_panel("luld")
def luld(scene: Scene, viewer: Viewer) -> dict[str, object]:
    classes = [
        {
            "name": each.name,
            "state": each.luld,
            "stock": " × ".join(dollars(each.stock[side]) for side in (BUY, SELL) if each.stock),
            "bands": " to ".join(map(dollars, each.bands or ())),
        }
        for each in scene.market.classes.values()
    ]
    return {"classes": classes, "states": get_args(LuldState), "staff": is_staff(viewer)}


@office_panel("luld-log")
def luld_log(scene: Scene, viewer: Viewer) -> dict[str, object]:
    changes = (logged.event for logged in scene.history.luld_changes(newest_first=True))
    return {"lines": log_lines(scene.market, viewer, changes)}


@office_panel("router")
def router(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market, tested = scene.market, scene.market.office.router_tested
    latencies = {market.settings.in_force("route-latency", each)[0] for each in CATEGORIES}
    return {
        "name": "The Linkage Handler" if "routing" in market.before else market.router,
        "up": market.router_up,
        "latency": " or ".join(map(duration, sorted(latencies))),
        "test": recovery_test.status(market),
        "tested": str(tested),
        "due": str(tested and recovery_test.due_by(tested)),
        "staff": is_staff(viewer),
    }


@office_panel("routes")
def routes(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market = scene.market
    in_flight = (route for route in market.routes if may_see(viewer, route.order.member))
    rows = [
        {
            "order": route.order.id,
            "member": route.order.member,
            "side": side_name(route.order.side),
            "terms": terms_text(route.qty, route.order.instrument, route.price),
            "exchange": route.exchange,
            "until": str(route.answer_at),
            "orphaned": route.orphaned,
        }
        for route in islice(in_flight, MOST_ROWS)
    ]
    return {"routes": rows, "may_release": "routing" in market.before and is_staff(viewer)}


@office_panel("route-log")
def route_log(scene: Scene, viewer: Viewer) -> dict[str, object]:
    latest = islice(scene.history.routes(newest_first=True), 4 * MOST_ROWS)
    return {"lines": log_lines(scene.market, viewer, (logged.event for logged in latest))[:15]}


@office_panel("members")
def members(scene: Scene, viewer: Viewer) -> dict[str, object]:
    listed = [each for each in scene.market.members.values() if may_see(viewer, each.name)]
    return {"members": [(m.name, m.role.upper(), ", ".join(m.classes)) for m in listed]}


@office_panel("listings")
def listings(scene: Scene, viewer: Viewer) -> dict[str, object]:
    classes = []
    for option_class in scene.market.classes.values():
        strikes: dict[str, list[int]] = {}
        for book in scene.market.books_of(option_class.name):
            strikes.setdefault(str(book.expiry), []).append(book.strike)
        expiries = [
            (expiry, len(found), strike_text(min(found)), strike_text(max(found)))
            for expiry, found in sorted(strikes.items())
        ]
        classes.append((option_class.name, option_class.category, expiries))
    return {"classes": classes}
