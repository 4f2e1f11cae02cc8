"""The instructor's desk: who is here, with each person's last command and positions."""

from collections.abc import Sequence
from itertools import islice
from typing import Final, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from exchange.explain import sentence
from exchange.explain.told import Told, worth_telling
from exchange.model.catalogue import describe_rules, never_existed
from exchange.model.clock import time_of_day
from exchange.model.events import Accepted
from exchange.model.prices import signed_money
from webui.base.order_status import order_status
from webui.base.valuation import holdings, total_gain
from webui.classroom.addresses import server_addresses
from webui.classroom.lesson_plan import first_class
from webui.classroom.models import open_invitations
from webui.classroom.rooms import may_delete
from webui.course.progress import current_lessons, roster_order
from webui.errors import EngineAway
from webui.rooms.access import seated
from webui.rooms.models import MOODS, Seat
from webui.runtime.scene import Scene, Viewer
from webui.runtime.web.client import ask

_MOST_POSITIONS: Final = 4
_MOST_VIOLATIONS: Final = 99
# How far back a person's last command is looked for, to tell what came of it.
_RECENT: Final = 2_000


class Activity(NamedTuple):
    """One person's presence, last command, positions and violations."""

    online: bool = False
    last_line: str = ""
    last_at: str = ""
    outcome: Told | None = None
    status: str = ""  # of the order that the last line entered, as it stands now
    positions: Sequence[str] = ()
    more_positions: int = 0
    gain: str = ""
    violations: int = 0
    last_violation: Told | None = None


def _journal_positions(scene: Scene, lines: set[tuple[str, str]]) -> dict[tuple[str, str], int]:
    """The journal's latest sequence number for each (sender, line) that is recent."""
    recent = range(max(scene.seq - _RECENT, 0) + 1, scene.seq + 1)
    return {sent: seq for seq in recent if (sent := (scene.sender(seq), scene.line(seq))) in lines}


def _outcome(scene: Scene, seq: int | None) -> tuple[Told | None, str]:
    """The first event of a command as a sentence, and the status of any order that it entered."""
    if seq is None or not (events := worth_telling(scene.history.entry(seq).events)):
        return None, ""
    first = events[0]
    record = scene.history.order(first.order) if isinstance(first, Accepted) else None
    status, rule = order_status(scene.session, record) if record else ("", "")
    return Told(sentence(first), rule or first.rule), status


def _positions_and_violations(scene: Scene, member: str) -> Activity:
    if not member:
        return Activity()
    held = holdings(scene.session, member).get(member, [])
    nets = [
        f"{each.bought - each.sold:+} ".replace("-", "−") + each.instrument
        for each in held
        if each.bought != each.sold
    ]
    violations = list(islice(scene.history.violations(member, newest_first=True), _MOST_VIOLATIONS))
    return Activity(
        positions=nets[:_MOST_POSITIONS],
        more_positions=len(nets[_MOST_POSITIONS:]),
        gain=signed_money(total_gain(held)) if held else "",
        violations=len(violations),
        last_violation=Told(sentence(violations[0].event), violations[0].event.rule)
        if violations
        else None,
    )


def activity_by_seat(
    scene: Scene, viewer: Viewer, seats: dict[int, tuple[str, str]]
) -> dict[int, Activity]:
    """The activity of each seat that has been present. `seats` maps ids to (name, member)."""
    here = {seat: scene.presence[seat] for seat in seats if seat in scene.presence}
    seqs = _journal_positions(
        scene, {(seats[seat][0], now.last_line) for seat, now in here.items()}
    )
    found = {}
    for seat, now in here.items():
        name, member = seats[seat]
        outcome, status = _outcome(scene, seqs.get((name, now.last_line)))
        found[seat] = _positions_and_violations(scene, member)._replace(
            online=now.online,
            last_line=now.last_line,
            last_at=time_of_day(now.last_at)[:8] if now.last_line else "",
            outcome=outcome,
            status=status,
        )
    return found


def _roster(seat: Seat) -> dict[str, object]:
    seats = sorted(seat.room.seats.all(), key=roster_order)
    try:
        found, away = ask(seat, activity_by_seat, {s.pk: (s.name, s.member) for s in seats}), False
    except EngineAway:
        found, away = {}, True
    lessons = current_lessons([each.user_id for each in seats])
    people = [(each, found.get(each.pk, Activity()), lessons.get(each.user_id)) for each in seats]
    here = sum(bool(activity.online or lesson or each == seat) for each, activity, lesson in people)
    return {"people": people, "here": here, "away": away}


@seated("instructor")
@require_safe
@never_cache
def roster(request: HttpRequest, seat: Seat) -> HttpResponse:
    return render(request, "classroom/roster.html", _roster(seat))


@seated("instructor")
@require_safe
@never_cache
def desk(request: HttpRequest, seat: Seat) -> HttpResponse:
    room, addresses = seat.room, server_addresses(request)
    path = reverse("classroom:join", args=[room.code])
    invitations = open_invitations().filter(room=room) if seat.user.is_staff else ()
    context = {
        "addresses": addresses,
        "links": [origin + path for origin in addresses.origins],
        "join_page": addresses.link(reverse("classroom:join")),
        "invitations": [
            (each.key, addresses.link(each.get_absolute_url())) for each in invitations
        ],
        "rules": describe_rules(room.before),
        "never_existed": never_existed(room.before),
        "moods": MOODS,
        "plan": first_class(room.before),
        "may_delete": may_delete(seat),
    }
    return render(request, "classroom/desk.html", context | _roster(seat))
