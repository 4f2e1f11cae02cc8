"""Opening, rotating, halting and closing, which the floor and Operations both offer."""

from typing import Final, get_args

from django import forms

from exchange.model.commands import Command, Rotate, SetState, SetStockHalt
from exchange.model.terms import SeriesState
from webui.base.command_forms import CommandForm
from webui.base.fields import NameField

_STATES: Final = (*get_args(SeriesState), "rotate", "stock-halt", "stock-resume")


class StateForm(CommandForm):
    target = NameField(label="Class or series")
    state = forms.ChoiceField(choices=[(each, each) for each in _STATES])

    def command(self) -> Command:
        target, state = self.cleaned_data["target"], self.cleaned_data["state"]
        if state == "rotate":
            return Rotate(target)
        if state.startswith("stock-"):
            return SetStockHalt(target, state == "stock-halt")
        return SetState(target, state)
