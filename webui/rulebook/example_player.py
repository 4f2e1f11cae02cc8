"""Playing a "Show me" on the floor of a scratch room, a step at a time."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from webui.errors import Gone, Refusal
from webui.rooms.access import current_user, seated, visitor
from webui.rooms.models import Room, Seat
from webui.rulebook.models import Showing
from webui.rulebook.show_me import examples
from webui.runtime.web.client import submit
from webui.runtime.web.lifecycle import scratch_room


def _showing(room: Room) -> Showing | None:
    showing = Showing.objects.filter(room=room, example__in=examples()).first()
    # A reset takes the room back to the first step.
    if showing and room.resets and room.entries.count() <= room.start:
        showing.played, showing.strayed = 1, False
    return showing


def panel_context(room: Room) -> dict[str, object]:
    """The template context of the "Show me" card, or {} if the room plays no example."""
    showing = _showing(room)
    if showing is None:
        return {}
    example = examples()[showing.example]
    played = example.steps[: showing.played]
    finished = len(played) == len(example.steps)
    return {"showing": showing, "example": example, "step": played[-1], "finished": finished}


@require_POST
@visitor
def show(request: HttpRequest, slug: str) -> HttpResponse:
    """Opens an example in a new scratch room."""
    example = examples().get(slug)
    if example is None:
        raise Gone("There is no such example.")
    name = f"Show me: {example.title}"[:100]
    seat = scratch_room(current_user(request), name, example.steps[0].commands, member="BRK")
    Showing.objects.create(room=seat.room, example=slug)
    return redirect(seat.room)


@require_POST
@seated("instructor")
def step(request: HttpRequest, seat: Seat) -> HttpResponse:
    """Plays the example's next step."""
    showing = _showing(seat.room)
    if showing is None:
        raise Gone("No example is playing in this room.")
    steps, played, problem = examples()[showing.example].steps, showing.played, ""
    # A second click, or another tab, names a step that has been played already.
    if request.POST.get("played") == str(played) and played < len(steps):
        try:
            receipt = submit(seat, steps[played].script, f"show-me-{seat.room.resets}-{played}")
        except Refusal as refusal:
            problem = f"The next step could not be played: {refusal}"
        else:
            showing.played += 1
            showing.strayed = any(check.failure for check in receipt.checks)
            showing.save()
    context = panel_context(seat.room) | {"problem": problem}
    return render(request, "rulebook/showing_step.html", context)
