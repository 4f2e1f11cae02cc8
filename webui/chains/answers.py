"""The user's word on a file: answers to its questions, and corrections of its columns."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, Final

from django import forms

from exchange.chains import Answers
from exchange.chains.records import MEANINGS, Column, Topic
from exchange.chains.symbols import root_of
from webui.base.fields import DateField, TypedField
from webui.chains.work import Reading


def _radios(label: str, choices: dict[Any, str], coerce: Any = str) -> Callable[[], forms.Field]:
    options = list(choices.items())
    return partial(
        forms.TypedChoiceField,
        label=label,
        choices=options,
        coerce=coerce,
        widget=forms.RadioSelect,
    )


_UNITS: Final = {1: "Dollars", 10: "Tenths", 100: "Cents", 1000: "Thousandths"}
_FIELDS: Final[dict[Topic, Callable[[], forms.Field]]] = {
    "symbol": partial(TypedField, root_of, label="Symbol"),
    "expiry": partial(DateField, label="Expiry"),
    "date": partial(DateField, label="Trading date"),
    "right": _radios("They are", {"call": "Calls", "put": "Puts"}),
    "date_order": _radios("Dates have", {"mdy": "The month first", "dmy": "The day first"}),
    "decimal_mark": _radios("Numbers have", {".": "A point", ",": "A comma"}),
    "strike_scale": _radios("Strikes are in", _UNITS | {10000: "Ten-thousandths"}, int),
    "price_scale": _radios("Prices are in", {1: "Dollars", 100: "Cents"}, int),
}


class AnswersForm(forms.Form):
    """A field for each open question, each earlier answer, and each column's meaning."""

    def __init__(self, data: Any, reading: Reading) -> None:
        super().__init__(data, auto_id="answer_%s")
        self._earlier, self._columns = reading.answers, reading.chain.columns
        asked = dict(reading.chain.questions)
        self.doubt = asked.pop("columns", "")
        self._asked = list(asked)
        for topic, make in _FIELDS.items():
            if topic in asked or getattr(self._earlier, topic):
                field = self.fields[topic] = make()
                # A corrected column may make an answer needless.
                field.required = False
                field.help_text = asked.get(topic, "Your earlier answer.")
                field.initial = getattr(self._earlier, topic)
        if self.doubt:
            label = "The reading is right: go on, and keep the first row of a repeated series"
            self.fields["as_read"] = forms.BooleanField(label=label, required=False)
        self._questions = list(self.fields)
        for column in self._columns:
            self.fields[column.key] = forms.ChoiceField(
                choices=list(MEANINGS.items()),
                initial=column.meaning,
                required=False,
                widget=forms.Select({"aria-label": f"Column {column.number}, {column.name}"}),
            )

    @property
    def questions(self) -> list[forms.BoundField]:
        return [self[name] for name in self._questions]

    @property
    def columns(self) -> list[tuple[Column, forms.BoundField]]:
        return [(column, self[column.key]) for column in self._columns]

    def _corrections(self) -> dict[str, str]:
        chosen = ((column, self.cleaned_data.get(column.key)) for column in self._columns)
        return {c.key: meaning for c, meaning in chosen if meaning and meaning != c.meaning}

    def clean(self) -> None:
        if self._corrections():
            return
        for topic in self._asked:
            if topic not in self.errors and not self.cleaned_data.get(topic):
                self.add_error(topic, "Answer this, or say below which column holds it.")
        if self.doubt and not self.errors and self.answers() == self._earlier:
            raise forms.ValidationError("Correct a column or an answer, or say that all is right.")

    def answers(self) -> Answers:
        given = {name: value for name in self._questions if (value := self.cleaned_data.get(name))}
        corrections = self._corrections()
        # The newest correction takes its meaning from any column that was given it before.
        kept = {key: was for key, was in self._earlier.columns if was not in corrections.values()}
        ignored = {key: was for key, was in self._earlier.columns if was == "ignore"}
        # Another reading must pass the checks afresh.
        as_read = bool(given.pop("as_read", self._earlier.as_read)) and not corrections
        columns = tuple((kept | ignored | corrections).items())
        return replace(self._earlier, **given, columns=columns, as_read=as_read)
