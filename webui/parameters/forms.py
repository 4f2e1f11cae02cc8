"""Setting a parameter at one scope, or removing that setting."""

import re

from django import forms

from exchange.explain.told import Told
from exchange.explain.wording import capital
from exchange.model.commands import SetParameter
from exchange.model.events import Event
from exchange.model.parameters import PARAMETERS
from exchange.scenario import text
from exchange.scenario.words.market import parameter_value
from webui.base.command_forms import CommandForm
from webui.base.fields import with_unit
from webui.parameters.settings import facts, with_title
from webui.runtime.messages import Receipt


class SettingForm(CommandForm):
    """Sets or unsets a parameter. The engine checks the range, so a refusal cites the rule."""

    scope = forms.CharField(error_messages={"required": "choose one."})
    name = forms.ChoiceField(label="Parameter", choices=[(name, name) for name in PARAMETERS])
    value = forms.CharField(required=False)
    unset = forms.BooleanField(required=False)

    def clean(self) -> None:
        data = self.cleaned_data
        typed, data["value"] = text.tidy(data.get("value", "")), None
        if data.get("unset") or "name" not in data:
            return
        if not typed:
            self.add_error("value", "fill this in.")
            return
        parameter = PARAMETERS[data["name"]]
        timed = parameter.unit == "duration"
        try:
            data["value"] = parameter_value(parameter).read(with_unit(typed) if timed else typed)
        except text.TextError as error:
            # The language's own examples may be outside this parameter's range.
            cause = re.sub(", such as .*", "", str(error))
            allowed = facts(parameter.name, self.seat.room.before).allowed
            advice = "" if parameter.words else f" Range: {allowed}."
            self.add_error("value", f"{cause}.{advice}")

    def error_sentences(self) -> list[Told]:
        if name := self.cleaned_data.get("name"):
            self["value"].label = PARAMETERS[name].title
        return super().error_sentences()

    def refusal(self, rejected: Event) -> str:
        return capital(self._labelled(super().refusal(rejected)))

    def confirmation(self, receipt: Receipt) -> list[Told]:
        return [Told(self._labelled(x.text), x.rule) for x in super().confirmation(receipt)]

    def _labelled(self, sentence: str) -> str:
        return with_title(sentence, self.cleaned_data["name"])

    def command(self) -> SetParameter:
        data = self.cleaned_data
        return SetParameter(data["scope"], data["name"], data["value"])
