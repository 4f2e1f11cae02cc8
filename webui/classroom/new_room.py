"""Making a room: from the bots' market, an empty one, a scenario or another room."""

from collections.abc import Callable
from itertools import combinations
from typing import Any, Final, NamedTuple

from django import forms
from django.contrib import messages
from django.contrib.auth.models import AnonymousUser, User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from exchange.bots import HOME_MEMBER
from exchange.model.catalogue import FILING_FACTS, PRESETS, never_existed
from exchange.model.terms import FILINGS, Filing
from exchange.scenario.text import line_breaks
from webui.base.fields import TextFileField
from webui.base.short_runs import run_if_short
from webui.errors import BadInput, Refusal
from webui.rooms.access import current_user, visitor
from webui.rooms.models import RoomKind, Seat
from webui.runtime import jobs
from webui.runtime.storage import snapshots
from webui.runtime.web import lifecycle

STARTS: Final = {
    "market": ("A live market", "Three classes, with bots that quote and trade."),
    "empty": ("An empty book", "One class of five series, open, with no orders and no bots."),
    "scenario": ("A scenario", "Whatever a scenario file sets up, with the clock paused."),
    "copy": ("A copy of a room", "Its rules and its history so far, without its people."),
}
_PRESETS: Final = {preset.key: preset.before for preset in PRESETS}
# The preset and warning for each mix, keyed by the filings that it leaves out.
_MIXES: Final = {
    " ".join(before): {
        "preset": next((key for key, each in _PRESETS.items() if each == before), "mix"),
        "warning": never_existed(before),
    }
    for count in range(len(FILINGS) + 1)
    for before in combinations(FILINGS, count)
}


class RoomSpec(NamedTuple):
    """The room that the form asks for."""

    name: str
    kind: RoomKind
    start: str
    before: tuple[Filing, ...] | None  # None leaves it to the scenario
    scenario: str
    source: Seat | None


class NewRoomForm(forms.Form):
    name = forms.CharField(label="Name of the room", max_length=100)
    private = forms.BooleanField(label="Keep it private, for my own practice", required=False)
    start = forms.ChoiceField(choices=[(key, key) for key in STARTS], initial="market")
    scenario = forms.CharField(
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 8, "spellcheck": "false", "class": "mono"}),
        help_text="Commands in the console’s language. Expectations are passed over.",
    )
    upload = TextFileField(label="Or a scenario file", required=False)
    rulebook = forms.ChoiceField(
        required=False,
        choices=[
            ("", "Today’s, unless a scenario says otherwise"),
            *((preset.key, preset.title) for preset in PRESETS),
            ("mix", "A mix of filings"),
        ],
    )
    filings = forms.MultipleChoiceField(
        required=False, choices=[(name, name) for name in FILINGS], initial=FILINGS
    )

    def __init__(self, user: User | AnonymousUser, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.may_share = user.is_staff
        seats = Seat.objects.filter(user_id=user.pk or 0).exclude(room__kind="scratch")
        seats = seats.select_related("room", "user").order_by("-room__created")
        self.sources = {seat.room_id: seat for seat in seats if seat.xray}
        self.fields["source"] = forms.ChoiceField(
            label="Room to copy",
            required=False,
            choices=[(key, seat.room.name) for key, seat in self.sources.items()],
            error_messages={"invalid_choice": "You need a seat with X-ray in that room."},
        )

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("upload"):
            # A browser forgets the file, so an error must show its text.
            data["scenario"] = data["upload"]
            typed = {name: self[name].data for name in self.fields}
            self.data = typed | {"scenario": data["upload"]}
        if data.get("start") == "scenario" and not data.get("scenario", "").strip():
            self.add_error("scenario", "Type a scenario, or choose a file.")
        if data.get("start") == "copy" and data.get("source") == "":
            self.add_error("source", "Choose the room to copy.")

    def spec(self) -> RoomSpec:
        data = self.cleaned_data
        before = _PRESETS.get(data["rulebook"])
        if data["rulebook"] == "mix":
            before = tuple(each for each in FILINGS if each not in data["filings"])
        kind: RoomKind = "shared" if self.may_share and not data["private"] else "practice"
        source = self.sources[data["source"]] if data["start"] == "copy" else None
        return RoomSpec(data["name"], kind, data["start"], before, data["scenario"], source)


def build_room(progress: Callable[[int, int], None], user: User, spec: RoomSpec) -> str:
    """Creates the room, and returns the URL to go to next. It may run as a job."""
    name, kind, start, before, scenario, source = spec
    if source:
        seat = lifecycle.branch_room(source, name, kind=kind)
    elif start == "market":
        seat = lifecycle.seeded_room(user, name, kind=kind, before=before or ())
    elif start == "empty":
        script = "setup standard"
        seat = lifecycle.create_room(
            user, name, script, kind=kind, before=before, member=HOME_MEMBER
        )
    else:
        seat = lifecycle.create_room(
            user, name, scenario, kind=kind, before=before, paused=True, progress=progress
        )
    page = "classroom:desk" if kind == "shared" else "floor:floor"
    return redirect(page, seat.room_id).url


@visitor
def _create(request: HttpRequest, spec: RoomSpec) -> HttpResponse:
    user = current_user(request)
    size = line_breaks(spec.scenario) if spec.start == "scenario" else 0
    long = spec.source is not None and spec.source.room.entries.count() >= snapshots.WORTH_SAVING
    url = None if long else run_if_short(request, size, build_room, user, spec)
    if spec.before and not spec.source and (warning := never_existed(spec.before)):
        messages.warning(request, warning)
    return redirect(url or jobs.start_job(user, f"Making {spec.name}", build_room, user, spec))


@require_http_methods(["GET", "POST"])
def new_room(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        form = NewRoomForm(request.user, request.POST, request.FILES)
        if form.is_valid():
            spec = form.spec()
            try:
                return _create(request, spec)
            except Refusal as refusal:
                in_scenario = isinstance(refusal, BadInput) and spec.start == "scenario"
                form.add_error("scenario" if in_scenario else None, str(refusal))
    else:
        copy = request.GET.get("copy")
        form = NewRoomForm(request.user, initial={"start": "copy", "source": copy} if copy else {})
    context = {"form": form, "starts": STARTS, "filings": FILING_FACTS.values(), "mixes": _MIXES}
    return render(request, "classroom/new_room.html", context)
