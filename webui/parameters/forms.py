"""Setting a parameter at one scope, or removing that setting."""

from django import forms

from exchange.model.commands import SetParameter
from exchange.model.parameters import PARAMETERS
from exchange.scenario import text
from exchange.scenario.words.market import parameter_value
from webui.base.command_forms import CommandForm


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
        try:
            data["value"] = parameter_value(PARAMETERS[data["name"]]).read(typed)
        except text.TextError as error:
            self.add_error("value", f"{error}.")

    def command(self) -> SetParameter:
        data = self.cleaned_data
        return SetParameter(data["scope"], data["name"], data["value"])
