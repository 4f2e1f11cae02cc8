"""What a market maker sends from its desk. The room decides for whom a seat may do so."""

from typing import Final

from django import forms

from exchange.model import commands as c
from exchange.rules.quote_risk import COUNTERS
from webui.base.command_forms import CommandForm
from webui.base.fields import DurationField, IdField, NameField, PriceField, QuantityField

_NO_PERIOD: Final = "give one of at least 1ms."


class MakerForm(CommandForm):
    member = NameField()


class ThresholdsForm(MakerForm):
    """Base of the risk threshold forms. A threshold left empty keeps its value."""

    period = DurationField(required=False)

    def clean_period(self) -> int | None:
        period: int | None = self.cleaned_data["period"]
        if period == 0:
            raise forms.ValidationError(_NO_PERIOD)
        return period


class RiskForm(ThresholdsForm):
    option_class = NameField(label="Class")
    volume = QuantityField(required=False, least=0)
    percent = QuantityField(required=False, least=0)
    delta = QuantityField(required=False, least=0)
    vega = QuantityField(required=False, least=0)

    def command(self) -> c.SetRisk:
        data = self.cleaned_data
        thresholds = {counter: data[counter] for counter in COUNTERS}
        return c.SetRisk(data["member"], data["option_class"], data["period"], **thresholds)


class MarketWideForm(ThresholdsForm):
    removals = QuantityField(required=False, least=0)
    gemini = forms.BooleanField(required=False)

    def command(self) -> c.SetMarketWideRisk:
        data = self.cleaned_data
        return c.SetMarketWideRisk(data["member"], data["period"], data["removals"], data["gemini"])


class GeminiForm(MakerForm):
    def command(self) -> c.GeminiRemoval:
        return c.GeminiRemoval(self.cleaned_data["member"])


class ReentryForm(MakerForm):
    def command(self) -> c.Reenter:
        return c.Reenter(self.cleaned_data["member"])


class BackupForm(MakerForm):
    on = forms.BooleanField(required=False)

    def command(self) -> c.VolunteerBackup:
        return c.VolunteerBackup(self.cleaned_data["member"], self.cleaned_data["on"])


class ElectionForm(MakerForm):
    on = forms.BooleanField(required=False)

    def command(self) -> c.AcceptDirected:
        return c.AcceptDirected(self.cleaned_data["member"], self.cleaned_data["on"])


class FillForm(CommandForm):
    order = IdField()
    qty = QuantityField(label="Size")
    price = PriceField()

    def command(self) -> c.FillHeld:
        data = self.cleaned_data
        return c.FillHeld(data["order"], data["qty"], data["price"])


class ReleaseForm(CommandForm):
    order = IdField()
    qty = QuantityField(label="Size", required=False)

    def command(self) -> c.Release:
        return c.Release(self.cleaned_data["order"], self.cleaned_data["qty"])
