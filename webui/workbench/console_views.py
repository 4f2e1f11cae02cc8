"""Completion and help for the floor's console."""

from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from exchange.scenario import console
from exchange.scenario.grammar import ScenarioError
from webui.rooms.access import seated
from webui.rooms.models import Seat
from webui.runtime.scene import Scene, Viewer
from webui.runtime.web.client import ask


def completion(scene: Scene, viewer: Viewer, text: str) -> console.Completion:
    return console.complete(text, scene.session, None if viewer.xray else viewer.member)


@require_safe
@seated()
def complete(request: HttpRequest, seat: Seat) -> JsonResponse:
    return JsonResponse(ask(seat, completion, request.GET.get("text", ""))._asdict())


@require_safe
def words(request: HttpRequest) -> JsonResponse:
    try:
        found = console.help_for(request.GET.get("topic", ""))
    except ScenarioError as error:
        return JsonResponse({"error": str(error)}, status=404)
    return JsonResponse({"words": [word._asdict() for word in found]})
