"""A room's downloads: a recording, a reduction, tables and its coverage."""

from itertools import islice
from typing import Final, NamedTuple

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from exchange.model.prices import dollars
from exchange.model.terms import side_name
from webui import limits, throttle
from webui.errors import BadInput, Gone
from webui.rooms.access import seated
from webui.rooms.models import Seat
from webui.runtime.scene import Scene, Viewer
from webui.runtime.web.client import ask
from webui.workbench import coverage, work
from webui.workbench.exports import FORMS, Position
from webui.workbench.forms import RoomRangeForm
from webui.workbench.responses import run_and_respond
from webui.workbench.table_files import table_file
from webui.workbench.tables import TABLES

_ORDERS_OFFERED: Final = 100


class Summary(NamedTuple):
    """What the downloads page needs from the worker."""

    seq: int
    resets: int
    orders: list[tuple[str, str]]  # the latest, each with a description


def summary(scene: Scene, viewer: Viewer) -> Summary:
    orders = []
    for x in islice(scene.history.orders(newest_first=True), _ORDERS_OFFERED * viewer.xray):
        price = "market" if x.price is None else dollars(x.price)
        terms = f"{x.member} {side_name(x.side)} {x.qty} {x.instrument} {price}"
        orders.append((x.id, f"{terms}: {scene.session.status(x.id)}"))
    return Summary(scene.seq, scene.state.resets, orders)


def cited_rules(scene: Scene, viewer: Viewer) -> dict[str, int]:
    return scene.history.cited()


def _page(request: HttpRequest, form: RoomRangeForm, current: Summary) -> HttpResponse:
    context = {"form": form, "summary": current, "tables": TABLES}
    return render(request, "workbench/room.html", context, status=400 if form.errors else 200)


def _room_range(seat: Seat, form: RoomRangeForm) -> work.RoomRange:
    return work.RoomRange(seat.room_id, seat.room.name, form.cleaned_data["at"])


@require_safe
@seated()
def downloads(request: HttpRequest, seat: Seat) -> HttpResponse:
    current = ask(seat, summary)
    return _page(request, RoomRangeForm(request.GET, current.seq), current)


@require_safe
@seated(xray=True)
def record(request: HttpRequest, seat: Seat) -> HttpResponse:
    current = ask(seat, summary)
    if not (form := RoomRangeForm(request.GET, current.seq)).is_valid():
        return _page(request, form, current)
    room_range = _room_range(seat, form)
    make = work.recording if "edit" in request.GET else work.recording_file
    return run_and_respond(
        request, f"Recording {room_range.name}", room_range.seq, make, room_range
    )


@require_safe
@seated(xray=True)
def reduce(request: HttpRequest, seat: Seat) -> HttpResponse:
    current = ask(seat, summary)
    form = RoomRangeForm(request.GET, current.seq)
    form.fields["order"].required = True
    if form.is_valid():
        room_range, order = _room_range(seat, form), form.cleaned_data["order"]
        try:
            title = f"Reducing to {order}"
            return run_and_respond(
                request, title, room_range.seq, work.reduction, room_range, order
            )
        except BadInput as refusal:
            form.add_error("order", str(refusal))
    return _page(request, form, current)


@require_safe
@seated()
def export(request: HttpRequest, seat: Seat, table: str, suffix: str) -> HttpResponseBase:
    if table not in TABLES or suffix not in FORMS:
        raise Gone(f"The downloads are {', '.join(TABLES)}, each as csv or json.")
    current = ask(seat, summary)
    if not (form := RoomRangeForm(request.GET, current.seq)).is_valid():
        return _page(request, form, current)
    throttle.attempt(limits.SCENARIO_RUNS, str(seat.user_id))
    start = Position(table, suffix, current.resets)
    return table_file(request, seat, start, form.cleaned_data["at"])


@require_safe
@seated(xray=True)
def room_coverage(request: HttpRequest, seat: Seat) -> HttpResponse:
    floor = seat.room.get_absolute_url()
    places = {
        rule: coverage.Place(f"Command {seq}", f"{floor}?at={seq}")
        for rule, seq in ask(seat, cited_rules).items()
    }
    found = coverage.Coverage(coverage.topics(places), [])
    return render(request, "workbench/coverage.html", {"coverage": found})
