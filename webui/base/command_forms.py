"""The form and the view behind every control that sends the engine a command."""

import re
from collections.abc import Sequence
from typing import Any, Final, Literal, NamedTuple

from django import forms
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from exchange.explain import is_quiet, sentence, visible
from exchange.explain.told import Told
from exchange.explain.wording import capital
from exchange.model.commands import Command
from exchange.model.events import Event
from webui.errors import BadInput, EngineAway, Forbidden, Refusal
from webui.rooms.access import View, seated
from webui.rooms.models import Seat, SeatRole
from webui.runtime.messages import Receipt
from webui.runtime.web.client import submit

_ONLY_REFUSED: Final = re.compile("^(The|Your) request was refused: ")


class Outcome(NamedTuple):
    """The result of sending a form, as `base/outcome.html` shows it."""

    kind: Literal["done", "refused", "invalid", "unanswered"]
    lines: Sequence[Told]
    invalid: Sequence[str] = ()  # the names of the fields at fault
    order: str = ""
    at: int | None = None  # the room's clock, for an answer that the exchange gave


def visible_events(
    events: Sequence[Event], member: str, xray: bool, *, sent: bool = False
) -> list[Event]:
    """The events as `member` may see them. Pass `sent` if that member sent the command."""
    if xray:
        return list(events)
    return [seen for event in events if (seen := visible(event, member, sent=sent))]


class CommandForm(forms.Form):
    """A form that becomes a command. Subclasses declare their fields and write `command`."""

    most_lines = 2  # in a confirmation; the feed shows the rest
    client_id = forms.CharField(required=False, max_length=64, widget=forms.HiddenInput)
    acting = forms.CharField(required=False, max_length=100, widget=forms.HiddenInput)
    # What the page showed, so that a change that it has not yet heard of cannot alter the command.
    seen_member = forms.CharField(required=False, max_length=100, widget=forms.HiddenInput)
    seen_resets = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, seat: Seat, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.seat = seat

    @property
    def acting_member(self) -> str:
        """The seat's own member, or the one that an instructor has chosen; empty for none."""
        chosen = self.data.get("acting", "").upper() if self.seat.instructs else ""
        return chosen or self.seat.member

    @property
    def sender(self) -> str:
        """The member to send as."""
        if not self.acting_member:
            raise BadInput("Choose a member to act as first.")
        return self.acting_member

    def command(self) -> Command | Sequence[Command] | str:
        """The command to submit, made from `cleaned_data`. It may raise `BadInput`."""
        raise NotImplementedError

    def confirmation(self, receipt: Receipt) -> list[Told]:
        """The lines to show once the exchange has accepted the command."""
        events = visible_events(receipt.events, self.acting_member, self.seat.xray)
        notable = [event for event in events if not is_quiet(event)] or events
        lines = [Told(sentence(e, self.acting_member), e.rule) for e in notable[: self.most_lines]]
        return lines or [Told("Done.")]

    def send(self) -> Outcome:
        """Validates the form, submits its command and waits for the engine's answer."""
        if not self.is_valid():
            return Outcome("invalid", self.error_sentences(), list(self.errors))
        try:
            self._require_same_room_and_seat()
            receipt = submit(self.seat, self.command(), self.cleaned_data["client_id"])
        except EngineAway as error:
            return Outcome("unanswered", [Told(str(error))])
        except Refusal as error:
            return Outcome(
                "refused" if isinstance(error, Forbidden) else "invalid", [Told(str(error))]
            )
        at = receipt.events[-1].at if receipt.events else None
        if rejected := receipt.rejected:
            (seen,) = visible_events([rejected], self.acting_member, self.seat.xray, sent=True)
            told = Told(self.refusal(seen), rejected.rule)
            return Outcome("refused", [told], order=receipt.order, at=at)
        return Outcome("done", self.confirmation(receipt), order=receipt.order, at=at)

    def refusal(self, rejected: Event) -> str:
        """Why the exchange refused the command. The heading has already said that it did."""
        text = sentence(rejected, self.acting_member)
        cause = _ONLY_REFUSED.sub("", text)
        return capital(cause) if cause.partition(" ")[0].isalpha() else cause

    def _require_same_room_and_seat(self) -> None:
        seat, data = self.seat, self.cleaned_data
        if seat.room.kind != "shared":  # nobody else can change it
            return
        if data["seen_resets"] not in (None, seat.room.resets):
            raise BadInput("The room has just been reset. Check this, and send it again.")
        if not seat.instructs and data["seen_member"] not in ("", seat.member):
            raise BadInput(
                f"You now trade as {seat.member}, not {data['seen_member']}. "
                "Check this, and send it again."
            )

    def error_sentences(self) -> list[Told]:
        """The form's errors, each after its field's label."""
        return [
            Told(f"{self[name].label}: {message}" if name in self.fields else str(message))
            for name, messages in self.errors.items()
            for message in messages
        ]


def outcome_response(outcome: Outcome) -> HttpResponse:
    """Renders an outcome. The status is always 200, since a refusal is an ordinary outcome."""
    return HttpResponse(render_to_string("base/outcome.html", {"outcome": outcome}))


def command_view(form_class: type[CommandForm], role: SeatRole = "trainee") -> View:
    """The view for a route with a `<slug:room>` that posts this form."""

    @seated(role)
    @require_POST
    def send(request: HttpRequest, seat: Seat) -> HttpResponse:
        return outcome_response(form_class(request.POST, seat=seat).send())

    return send
