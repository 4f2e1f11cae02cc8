"""“Make it happen”: one click starts one of the bots' situations in the live room."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_POST

from exchange.bots import SITUATIONS
from webui.floor.sending import Line, Outcome, answer
from webui.rooms.access import seated
from webui.rooms.models import Seat
from webui.runtime import client
from webui.runtime.errors import BadInput


@seated("instructor")
@require_POST
def stage(request: HttpRequest, seat: Seat) -> HttpResponse:
    situation = SITUATIONS.get(request.POST.get("situation", ""))
    try:
        if situation is None:
            raise BadInput("There is no such situation.")
        series = client.stage(seat, situation.name, request.POST.get("series", "").upper())
    except BadInput as refusal:
        return answer(Outcome("refused", [Line(str(refusal))]))
    said = f"“{situation.title}” is playing in {series}."
    if seat.room.paused and not request.POST.get("stepwise"):
        client.configure(seat.room, paused=False)
        said += " The clock is running again."
    elif request.POST.get("stepwise"):
        client.configure(seat.room, paused=True)
        said += " Press Step to walk through it."
    return answer(Outcome("done", [Line(said)]))
