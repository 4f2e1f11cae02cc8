"""The floor's tickets and controls, each of which sends one command."""

from typing import Any, Final

from django import forms

from exchange.explain.told import Told
from exchange.model import commands as c
from exchange.model.prices import Lot
from webui.base.command_forms import CommandForm
from webui.base.fields import IdField, NameField, PriceField, QuantityField, SideField
from webui.base.tickets.forms import TicketForm
from webui.errors import BadInput
from webui.runtime.messages import Receipt

_SWITCHES: Final = ("aon", "iso", "alo", "dnr", "noflash", "sweep", "every")


def _choice(label: str, *values: str) -> forms.ChoiceField:
    choices = [(value, value) for value in values]
    return forms.ChoiceField(label=label, choices=choices, required=False)


class OrderForm(TicketForm):
    series = NameField()
    side = SideField()
    qty = QuantityField(label="Size")
    type = _choice("Type", "limit", "market", "stop", "stop-limit")
    price = PriceField(required=False)
    stop = PriceField(label="Stop price", required=False)
    lasts = _choice("Time in force", "day", "gtc", "ioc", "fok")
    capacity = _choice("Capacity", "customer", "professional", "firm")
    flags = forms.MultipleChoiceField(choices=[(f, f) for f in _SWITCHES], required=False)
    show = QuantityField(label="Displayed size", required=False)
    minqty = QuantityField(label="Minimum quantity", required=False)
    prefer = NameField(label="Preferenced to", required=False)
    directed = NameField(label="Directed to", required=False)

    def clean(self) -> None:
        kind = self.cleaned_data.get("type") or "limit"
        for name, needed in (("price", kind.endswith("limit")), ("stop", kind.startswith("stop"))):
            if not needed:
                self.cleaned_data[name] = None
            elif self.cleaned_data.get(name) is None and name not in self.errors:
                self.add_error(name, f"a {kind.replace('-', ' ')} order needs one.")

    def command(self) -> c.EnterOrder:
        data = self.cleaned_data
        chosen: dict[str, Any] = dict.fromkeys(data["flags"], True)
        chosen |= {n: data[n] for n in ("show", "stop", "minqty", "prefer", "directed") if data[n]}
        if data["lasts"] not in ("", "day"):
            chosen[data["lasts"]] = True
        return c.EnterOrder(
            "",
            self.sender,
            data["side"],
            data["qty"],
            data["series"],
            data["price"],
            data["capacity"] or None,
            c.Flags(**chosen) if chosen else c.NO_FLAGS,
        )


class TwoSidedForm(CommandForm):
    """A bid and an offer. A side with no price is withdrawn."""

    series = NameField()
    bid_qty = QuantityField(label="Bid size", required=False, least=0)
    bid = PriceField(required=False)
    offer = PriceField(required=False)
    offer_qty = QuantityField(label="Offer size", required=False, least=0)

    def clean(self) -> None:
        data = self.cleaned_data
        for side in ("bid", "offer"):
            if data.get(side) and data.get(f"{side}_qty", 0) is None:
                self.add_error(f"{side}_qty", f"fill this in, or clear the {side}.")

    def lot(self, side: str) -> Lot | None:
        qty, price = self.cleaned_data[f"{side}_qty"], self.cleaned_data[side]
        return Lot(qty, price) if qty and price else None


class QuoteForm(TwoSidedForm):
    def command(self) -> c.EnterQuote:
        series = self.cleaned_data["series"]
        return c.EnterQuote(self.sender, series, self.lot("bid"), self.lot("offer"))


class AwayForm(TwoSidedForm):
    exchange = NameField()

    def command(self) -> c.AwayQuote:
        data = self.cleaned_data
        return c.AwayQuote(data["exchange"], data["series"], self.lot("bid"), self.lot("offer"))


class CancelForm(CommandForm):
    order = IdField()

    def command(self) -> c.Cancel:
        return c.Cancel(self.cleaned_data["order"])


class ChangeForm(CommandForm):
    order = IdField()
    qty = QuantityField(label="Open size", required=False)
    price = PriceField(required=False, signed=True)
    offered_qty = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def command(self) -> c.Modify:
        data = self.cleaned_data
        # A size that was left alone must not put back what has traded since the form was opened.
        if data["qty"] == data["offered_qty"] and data["price"] is not None:
            data["qty"] = None
        if data["qty"] is None and data["price"] is None:
            raise BadInput("Give a new size, a new price, or both.")
        return c.Modify(data["order"], data["qty"], data["price"])


class LuldForm(CommandForm):
    option_class = NameField(label="Class")
    state = forms.ChoiceField(choices=[(s, s) for s in ("normal", "limit", "straddle")])

    def command(self) -> c.SetLuld:
        return c.SetLuld(self.cleaned_data["option_class"], self.cleaned_data["state"])


class ConsoleForm(CommandForm):
    """Lines of the scenario language."""

    most_lines = 6
    text = forms.CharField(label="Command", error_messages={"required": "type one, or help."})

    def command(self) -> str:
        return str(self.cleaned_data["text"])

    def confirmation(self, receipt: Receipt) -> list[Told]:
        checks = [
            Told(f"Not met: {check.failure}." if check.failure else f"Met: {check.line}.")
            for check in receipt.checks
        ]
        return checks if checks and not receipt.lines else super().confirmation(receipt) + checks
