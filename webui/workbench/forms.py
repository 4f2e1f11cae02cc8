"""The forms of the editor, the upload, and a room's downloads."""

from typing import Any

from django import forms

from exchange.scenario import slots, text
from webui.base.fields import QuantityField, TextFileField, TypedField
from webui.limits import UPLOAD_BYTES
from webui.workbench.library import title_of
from webui.workbench.work import Draft


class DraftForm(forms.Form):
    """The editor's fields."""

    name = forms.CharField(max_length=100, required=False)
    text = forms.CharField(max_length=UPLOAD_BYTES, required=False, strip=False)
    saved = forms.IntegerField(required=False, min_value=1, max_value=2**63 - 1)
    line = QuantityField(short=False, required=False)
    order = TypedField(slots.order_id, required=False)

    @property
    def draft(self) -> Draft:
        source = "\n".join(text.lines(self.cleaned_data["text"]))
        return Draft(self.cleaned_data["name"] or title_of(source, "Untitled"), source)


class UploadForm(forms.Form):
    file = TextFileField(label="A scenario file", widget=forms.FileInput({"accept": ".scn,.txt"}))


class RoomRangeForm(forms.Form):
    """The last command to include from a room, and the order to reduce it to."""

    at = QuantityField(short=False, label="Up to command", least=0, required=False)
    order = TypedField(
        slots.order_id,
        label="Order's id",
        required=False,
        widget=forms.TextInput({"list": "orders"}),
    )

    def __init__(self, data: Any, last: int) -> None:
        super().__init__(data)
        self._last = last

    def clean_at(self) -> int:
        at: int | None = self.cleaned_data["at"]
        if at is not None and at > self._last:
            raise forms.ValidationError(f"There is no command {at}: the last is {self._last}.")
        return self._last if at is None else at


def first_error(form: forms.Form) -> str:
    name, errors = next(iter(form.errors.items()))
    return f"{form[name].label}: {errors[0]}"
