"""Form fields that read text as the scenario language does."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from exchange.scenario import slots, text
from webui.runtime.limits import UPLOAD_BYTES


def _invalid(error: text.TextError) -> forms.ValidationError:
    message = str(error)
    return forms.ValidationError(f"{message[0].upper()}{message[1:]}.", code="invalid")


class ReadField(forms.Field):
    """Cleans to what `reader` makes of the text, or to None when it is blank."""

    def __init__(self, reader: Callable[[str], object], **kwargs: Any) -> None:
        self.reader = reader
        super().__init__(**kwargs)

    def to_python(self, value: object) -> object:
        typed = "" if value is None else text.tidy(str(value))
        try:
            return self.reader(typed) if typed else None
        except text.TextError as error:
            raise _invalid(error) from None

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"autocomplete": "off", "spellcheck": "false"}


PriceField = partial(ReadField, text.price)
StrikeField = partial(ReadField, text.strike)
PercentField = partial(ReadField, text.percent)
DurationField = partial(ReadField, text.duration)
DateField = partial(ReadField, text.date)
NameField = partial(ReadField, slots.name)


class QuantityField(ReadField):
    def __init__(self, least: int = 1, **kwargs: Any) -> None:
        super().__init__(partial(text.quantity, least=least), **kwargs)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return super().widget_attrs(widget) | {"inputmode": "numeric"}


class TextFileField(forms.FileField):
    """Cleans to the upload's text, or to None when there is no upload."""

    def clean(self, data: object, initial: object = None) -> str | None:
        upload: UploadedFile[bytes] | None = super().clean(data, initial)
        if not upload:
            return None
        if (upload.size or 0) > UPLOAD_BYTES:
            most = UPLOAD_BYTES // 2**20
            raise forms.ValidationError(f"The file is over the limit of {most} MB.", code="size")
        try:
            return text.decode(upload.read())
        except text.TextError as error:
            raise _invalid(error) from None
