"""Changing and removing seats, and inviting another instructor."""

from typing import Final

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from exchange.bots import is_bot
from webui import limits
from webui.classroom.account import PersonNameField
from webui.classroom.models import Invitation, open_invitations
from webui.errors import Forbidden, Gone, OverLimit
from webui.rooms.access import seated
from webui.rooms.models import Seat
from webui.runtime.scene import Scene, Viewer
from webui.runtime.web.client import ask
from webui.runtime.web.lifecycle import new_member

_NEW: Final = "+"
_ROLES: Final = [
    ("trainee", "Trainee: trades as one member"),
    ("observer", "Observer: only watches"),
    ("instructor", "Instructor: runs this room, and sees everything"),
]


def playable_members(scene: Scene, viewer: Viewer) -> dict[str, str]:
    """The members that are not bots, each with a description of its role and classes."""
    return {
        name: " in ".join(filter(None, (member.role.upper(), ", ".join(member.classes[:4]))))
        for name, member in scene.market.members.items()
        if not is_bot(name)
    }


class SeatForm(forms.Form):
    name = PersonNameField("Name")
    role = forms.ChoiceField(choices=_ROLES, widget=forms.RadioSelect)

    def __init__(self, theirs: Seat, known: dict[str, str], data: QueryDict | None = None) -> None:
        initial = {"name": theirs.name, "role": theirs.role, "member": theirs.member or _NEW}
        super().__init__(data, initial=initial)
        others = theirs.room.seats.exclude(pk=theirs.pk)
        taken = dict(others.values_list("member", "name"))
        choices = [
            (name, f"{name} ({kind})" + (f", shared with {taken[name]}" if name in taken else ""))
            for name, kind in known.items()
        ]
        self.fields["member"] = forms.ChoiceField(
            label="Trades as",
            choices=[(_NEW, "A new EAM of their own"), *choices],
            help_text="Orders and positions stay with the member. A market maker can quote.",
        )


def _other_seat(seat: Seat, number: int) -> Seat:
    theirs = seat.room.seats.filter(pk=number).first()
    if theirs is None:
        raise Gone("That person no longer has a seat here.")
    if theirs.pk == seat.pk or theirs.user_id == seat.room.owner_id:
        raise Forbidden("Your own seat, and that of the room’s owner, stay as they are.")
    return theirs


@seated("instructor")
@require_http_methods(["GET", "POST"])
def change_seat(request: HttpRequest, seat: Seat, number: int) -> HttpResponse:
    theirs = _other_seat(seat, number)
    form = SeatForm(
        theirs, ask(seat, playable_members), request.POST if request.method == "POST" else None
    )
    if not form.is_valid():
        return render(request, "classroom/seat.html", {"form": form, "theirs": theirs})
    theirs.name, theirs.role, member = (
        form.cleaned_data[key] for key in ("name", "role", "member")
    )
    if theirs.role == "observer":
        member = ""
    theirs.member = new_member(seat.room) if member == _NEW else member
    theirs.save()
    trading = f", trading as {theirs.member}" if theirs.member else ""
    messages.success(request, f"{theirs.name} is now seated as {theirs.role}{trading}.")
    return redirect("classroom:desk", seat.room_id)


@seated("instructor")
@require_POST
def remove_seat(request: HttpRequest, seat: Seat, number: int) -> HttpResponse:
    theirs = _other_seat(seat, number)
    theirs.delete()
    messages.success(request, f"{theirs.name} is out. Replace the code if they must not rejoin.")
    return redirect("classroom:desk", seat.room_id)


@seated("instructor")
@require_POST
def invite(request: HttpRequest, seat: Seat) -> HttpResponse:
    """Creates or withdraws an invitation. Only staff may, since it gives a staff account."""
    if not seat.user.is_staff or seat.room.kind != "shared":
        raise Forbidden("Only an instructor’s account can invite another, and only to a class.")
    if "withdraw" in request.POST:
        seat.room.invitations.filter(pk=request.POST["withdraw"].replace("\0", "")).delete()
    elif open_invitations().filter(room=seat.room).count() >= limits.INVITATIONS_PER_ROOM:
        raise OverLimit(f"A room has at most {limits.INVITATIONS_PER_ROOM} open invitations.")
    else:
        Invitation.objects.create(room=seat.room, sender=seat.user)
    return redirect("classroom:desk", seat.room_id)
