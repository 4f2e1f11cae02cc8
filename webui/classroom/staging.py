"""“Make it happen”: one click starts one of the bots' situations in the live room."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from exchange.bots import HOME_SERIES, SITUATIONS
from exchange.explain.told import Told
from webui.base.command_forms import Outcome, answer
from webui.errors import BadInput
from webui.rooms.access import seated
from webui.rooms.models import Seat
from webui.runtime.web import client


def _start(seat: Seat, name: str, series: str, *, stepwise: bool) -> str:
    """Starts a situation in place of any that is playing, and returns a message about it."""
    if name not in SITUATIONS:
        raise BadInput("There is no such situation.")
    client.stage(seat, "")
    said = f"“{SITUATIONS[name].title}” is playing in {client.stage(seat, name, series)}."
    if stepwise:
        client.configure(seat.room, paused=True)
        return f"{said} Press Step to walk through it."
    if seat.room.paused:
        client.configure(seat.room, paused=False)
        return f"{said} The clock is running again."
    return said


@seated("instructor")
@require_POST
def stage(request: HttpRequest, seat: Seat) -> HttpResponse:
    """Starts or ends a staged situation, from the floor or from the desk."""
    asked = request.POST
    if "end" in asked:
        client.stage(seat, "")
        return answer(Outcome("done", [Told("The situation has been ended.")]))
    series = asked.get("series", HOME_SERIES).upper()
    try:
        said = _start(seat, asked.get("situation", ""), series, stepwise="stepwise" in asked)
    except BadInput as refusal:
        if "from_desk" not in asked:
            return answer(Outcome("refused", [Told(str(refusal))]))
        messages.error(request, str(refusal))
        return redirect("classroom:desk", seat.room_id)
    return redirect(seat.room) if "from_desk" in asked else answer(Outcome("done", [Told(said)]))
