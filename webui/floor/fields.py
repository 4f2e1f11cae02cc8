"""Form fields that read what people type just as the scenario language does."""

from typing import Any

from django import forms

from exchange.model.prices import dollars
from exchange.scenario import slots, text


class TypedField(forms.Field):
    """Text, read by `read`. Left empty it is `blank`."""

    blank: str | None = None
    attrs: dict[str, str] = {}
    default_error_messages = {"required": "fill this in."}

    def read(self, typed: str) -> object:
        raise NotImplementedError

    def to_python(self, value: Any) -> object:
        typed = text.tidy("" if value is None else str(value))
        try:
            return self.read(typed) if typed else self.blank
        except text.TextError as error:
            raise forms.ValidationError(f"{error}.") from None

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"autocomplete": "off", **self.attrs}


class PriceField(TypedField):
    """Cents. Only a `signed` price, such as a net price, may be zero or less."""

    attrs = {"class": "short"}

    def __init__(self, *, signed: bool = False, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.signed = signed

    def read(self, typed: str) -> int:
        cents = text.price(typed)
        if cents <= 0 and not self.signed:
            raise text.TextError(f"{dollars(cents)} is not above zero")
        return cents


class QuantityField(TypedField):
    attrs = {"class": "short", "inputmode": "numeric"}

    def __init__(self, *, least: int = 1, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.least = least

    def read(self, typed: str) -> int:
        return text.quantity(typed, self.least)


class DurationField(TypedField):
    """Milliseconds, typed as `150ms` or `2s`."""

    attrs = {"class": "short"}

    def read(self, typed: str) -> int:
        return slots.DURATION.read(typed)


class SideField(TypedField):
    widget = forms.Select(choices=[("buy", "Buy"), ("sell", "Sell")])

    def read(self, typed: str) -> int:
        side: int = slots.SIDE.read(typed)
        return side


class NameField(TypedField):
    """A class, series, strategy, member or exchange."""

    blank = ""

    def read(self, typed: str) -> str:
        return slots.name(typed)


class IdField(TypedField):
    """An order's id."""

    blank = ""

    def read(self, typed: str) -> str:
        return slots.order_id(typed)
