"""Form fields that read what people type just as the scenario language does.

Their errors are clauses, to follow a label. A template that shows one alone capitalises it.
"""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from exchange.explain.wording import capital
from exchange.model.prices import dollars
from exchange.scenario import slots, text
from webui.limits import UPLOAD_BYTES


class TypedField(forms.Field):
    """A text field that cleans to `read(text)`, or to `blank` when it is empty."""

    blank: str | None = None
    attrs: dict[str, str] = {}
    default_error_messages = {"required": "fill this in."}

    def __init__(self, read: Callable[[str], object], **kwargs: Any) -> None:
        self.read = read
        super().__init__(**kwargs)

    def to_python(self, value: Any) -> object:
        typed = text.tidy("" if value is None else str(value))
        try:
            return self.read(typed) if typed else self.blank
        except text.TextError as error:
            raise forms.ValidationError(f"{error}.", code="invalid") from None

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"autocomplete": "off", "spellcheck": "false", **self.attrs}


def _positive_price(typed: str) -> int:
    cents = text.price(typed)
    if cents <= 0:
        raise text.TextError(f"{dollars(cents)} is not above zero")
    return cents


class PriceField(TypedField):
    """A price in cents. Only a `signed` price, such as a net price, may be zero or less."""

    attrs = {"class": "short"}

    def __init__(self, *, signed: bool = False, **kwargs: Any) -> None:
        super().__init__(text.price if signed else _positive_price, **kwargs)


class QuantityField(TypedField):
    """A whole number from `least` up. Pass `short=False` for a full-width input."""

    def __init__(self, *, least: int = 1, short: bool = True, **kwargs: Any) -> None:
        self.attrs = {"inputmode": "numeric"} | ({"class": "short"} if short else {})
        super().__init__(partial(text.quantity, least=least), **kwargs)


def with_unit(typed: str) -> str:
    """A duration as the language writes it. In a form, a bare number is milliseconds."""
    return f"{typed}ms" if re.fullmatch(r"[-+]?[0-9][0-9,.]*", typed) else typed


class DurationField(TypedField):
    """A duration in milliseconds, typed as `150`, `150ms` or `2s`."""

    attrs = {"class": "short"}

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(lambda typed: slots.DURATION.read(with_unit(typed)), **kwargs)


class SideField(TypedField):
    widget = forms.Select(choices=[("buy", "Buy"), ("sell", "Sell")])

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(slots.SIDE.read, **kwargs)


class NameField(TypedField):
    """The name of a class, series, strategy, member or exchange."""

    blank = ""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(slots.name, **kwargs)


class IdField(TypedField):
    """An order's id."""

    blank = ""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(slots.order_id, **kwargs)


StrikeField = partial(TypedField, text.strike)
DateField = partial(TypedField, text.date)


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
            raise forms.ValidationError(f"{capital(str(error))}.", code="invalid") from None
