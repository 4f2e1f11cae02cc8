"""What the Operations screen's forms share."""

from typing import Any

from django import forms

from webui.base.command_forms import CommandForm
from webui.base.fields import NameField


def one_of(*values: str, **kwargs: Any) -> forms.ChoiceField:
    return forms.ChoiceField(choices=[(value, value) for value in values], **kwargs)


class OfficeForm(CommandForm):
    """A form that an instructor sends as staff, whichever member they act as on the floor."""

    @property
    def acting_member(self) -> str:
        return "" if self.seat.instructs else self.seat.member


class MemberForm(OfficeForm):
    """A member's own request, or one that staff enter for it."""

    member = NameField(label="Member", required=False)

    @property
    def requester(self) -> str:
        return str(self.cleaned_data["member"] or self.sender)
