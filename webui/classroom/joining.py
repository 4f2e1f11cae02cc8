"""Taking a seat in a class, by its code or by an instructor's invitation."""

import re
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.views.decorators.http import require_http_methods

from exchange.scenario.text import tidy
from webui import limits, throttle
from webui.classroom.account import PersonNameField, is_guest, suggested_name
from webui.classroom.models import open_invitations
from webui.errors import BadInput, Gone, Refusal
from webui.rooms.access import current_user, seat_of, visitor
from webui.rooms.models import Room, Seat, SeatRole
from webui.runtime.web.lifecycle import add_seat


class NameForm(forms.Form):
    name = PersonNameField(help_text="The instructor sees it, beside what you do.")


class JoinForm(NameForm):
    code = forms.CharField(
        label="Join code",
        max_length=200,
        widget=forms.TextInput({"autocomplete": "off", "autocapitalize": "characters"}),
    )
    role = forms.ChoiceField(
        label="Take part as",
        choices=[("trainee", "A trainee, who trades"), ("observer", "An observer, who watches")],
        initial="trainee",
        widget=forms.RadioSelect,
    )
    field_order = ["code", "name", "role"]


def find_room(request: HttpRequest, typed: str) -> Room:
    """Finds a class by its join code, in any case or spacing, or by its whole join link."""
    address = throttle.client_address(request)
    throttle.check(limits.JOIN_ATTEMPTS, address)
    code = re.sub(r"\W", "", tidy(typed).rstrip("/").rpartition("/")[2]).upper()
    room = Room.objects.filter(code=code, kind="shared").first()
    if room is None:
        throttle.attempt(limits.JOIN_ATTEMPTS, address)
        raise BadInput("No class has that code. Check it with the instructor: it may have changed.")
    if room.archived:
        raise BadInput("That class has ended, and its room is archived.")
    return room


def _name_account(user: User, name: str) -> None:
    if is_guest(user):
        user.first_name = name
        user.save(update_fields=["first_name"])


def _welcome(request: HttpRequest, seat: Seat) -> None:
    doing = f"You trade as {seat.member}." if seat.role == "trainee" else f"You are an {seat.role}."
    text = 'Welcome, {}. {} To come back another day, keep <a href="{}">your personal link</a>.'
    messages.info(request, format_html(text, seat.name, doing, reverse("classroom:account")))


@visitor
def _take_seat(request: HttpRequest, room: Room, role: SeatRole, name: str) -> HttpResponse:
    user = current_user(request)
    with transaction.atomic():
        # The lock makes a double click one seat.
        User.objects.select_for_update().get(pk=user.pk)
        if seat_of(user, room.id) is None:
            _name_account(user, name)
            _welcome(request, add_seat(room, user, role, name))
    return redirect(room)


def _name_is_taken(room: Room, name: str) -> bool:
    return name.casefold() in map(str.casefold, room.seats.values_list("name", flat=True))


@require_http_methods(["GET", "POST"])
def join(request: HttpRequest, code: str = "") -> HttpResponse:
    posted = request.method == "POST"
    initial: dict[str, Any] = {"code": code, "name": suggested_name(request.user)}
    form = JoinForm(request.POST if posted else None, initial=initial)
    room, problem = None, ""
    try:
        if typed := form["code"].value():
            room = find_room(request, typed)
        if room and seat_of(request.user, room.id):
            return redirect(room)
        if room and form.is_valid():
            name = form.cleaned_data["name"]
            if not _name_is_taken(room, name):
                return _take_seat(request, room, form.cleaned_data["role"], name)
            form.add_error(
                "name",
                "Someone in this class has that name. If it is you, come back by your personal "
                "link or password. If not, add an initial.",
            )
    except Refusal as refusal:
        problem = str(refusal)
    context = {"form": form, "joining": room, "problem": problem}
    return render(request, "classroom/join.html", context)


@visitor
def _accept(request: HttpRequest, key: str, room: Room, name: str) -> HttpResponse:
    user = current_user(request)
    with transaction.atomic():
        if not open_invitations().filter(pk=key).delete()[0]:
            raise Gone("That invitation has just been used.")
        _name_account(user, name)
        User.objects.filter(pk=user.pk).update(is_staff=True)
        seat = seat_of(user, room.id) or add_seat(room, user, "instructor", name)
        seat.role, seat.name = "instructor", name
        seat.save()
    _welcome(request, seat)
    return redirect("classroom:desk", room.id)


@require_http_methods(["GET", "POST"])
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    found = open_invitations().filter(pk=token.partition("-")[0]).first()
    if found is None or not found.has_token(token):
        raise Gone("That invitation has been used, was withdrawn, or is over a week old.")
    posted = request.method == "POST"
    form = NameForm(
        request.POST if posted else None, initial={"name": suggested_name(request.user)}
    )
    form.fields["name"].help_text = ""
    # Trying one's own link must not use it up.
    own = found.sender_id == request.user.pk
    if form.is_valid() and not own:
        return _accept(request, found.key, found.room, form.cleaned_data["name"])
    context = {"form": form, "invitation": found, "own": own}
    return render(request, "classroom/invitation.html", context)
