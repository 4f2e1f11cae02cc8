"""“Make it happen”: starts one of the bots' situations, and moves it on or ends it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from exchange.bots import HOME_SERIES, SITUATIONS
from exchange.explain.told import Told
from webui.base.command_forms import Outcome, outcome_response
from webui.errors import BadInput
from webui.rooms.access import seated
from webui.rooms.models import Seat
from webui.runtime.web import client
from webui.runtime.web.once import once


def _start(seat: Seat, name: str, series: str, *, own_pace: bool) -> None:
    """Starts a situation in place of any that is playing."""
    if name not in SITUATIONS:
        raise BadInput("There is no such situation.")
    was_paused = seat.room.paused
    client.stage(seat, "")
    # Paused first, so that the first caption cannot go by before the clock stops.
    if own_pace and not was_paused:
        client.configure(seat.room, paused=True)
    try:
        client.stage(seat, name, series)
    except BadInput:
        client.configure(seat.room, paused=was_paused)
        raise
    if was_paused and not own_pace:
        client.configure(seat.room, paused=False)


def _carry_out(seat: Seat, asked: QueryDict) -> None:
    if "end" in asked:
        client.stage(seat, "")
    elif "next" in asked:
        client.step(seat.room, to_caption=True)
    else:
        series = asked.get("series", HOME_SERIES).upper()
        _start(seat, asked.get("situation", ""), series, own_pace="stepwise" in asked)


@seated("instructor")
@require_POST
def stage(request: HttpRequest, seat: Seat) -> HttpResponse:
    """Serves the floor and the desk. The situation's card shows what was done."""
    from_desk = "from_desk" in request.POST
    try:
        once(seat, request.POST.get("client_id", ""), lambda: _carry_out(seat, request.POST))
    except BadInput as refusal:
        if not from_desk:
            return outcome_response(Outcome("refused", [Told(str(refusal))]))
        messages.error(request, str(refusal))
        return redirect("classroom:desk", seat.room_id)
    return redirect(seat.room) if from_desk else outcome_response(Outcome("done", []))
