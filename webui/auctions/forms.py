"""Starting an auction, and responding to an auction or an exposure."""

from django import forms

from exchange.model.commands import Respond, StartAuction
from exchange.rules.auction_entry import ENTRY_RULES
from webui.base.command_forms import CommandForm
from webui.base.fields import IdField, NameField, PriceField, QuantityField, SideField
from webui.base.tickets.forms import TicketForm


class CapacityField(forms.TypedChoiceField):
    """An order's capacity. None for a market maker, whose capacity follows from its role."""

    def __init__(self) -> None:
        choices = [(each, each) for each in ("customer", "professional", "firm")]
        super().__init__(choices=choices, required=False, empty_value=None)


class AuctionForm(TicketForm):
    mechanism = forms.ChoiceField(choices=[(each, each) for each in ENTRY_RULES])
    series = NameField()
    side = SideField()
    qty = QuantityField(label="Size")
    price = PriceField()
    capacity = CapacityField()
    match = forms.BooleanField(required=False)
    match_limit = PriceField(label="Auto-match limit", required=False)
    hide = forms.MultipleChoiceField(
        choices=[(each, each) for each in ("side", "price", "size")], required=False
    )
    directed_order = IdField(required=False)

    def command(self) -> StartAuction:
        data = self.cleaned_data
        return StartAuction(
            data["mechanism"],
            "",
            self.sender,
            data["side"],
            data["qty"],
            data["series"],
            data["price"],
            data["capacity"],
            match=data["match"] or data["match_limit"] is not None,
            match_limit=data["match_limit"],
            hide=tuple(data["hide"]),
            directed_order=data["directed_order"] or None,
        )


class ResponseForm(CommandForm):
    target = IdField(label="Auction")
    qty = QuantityField(label="Size")
    price = PriceField(signed=True)
    capacity = CapacityField()

    def command(self) -> Respond:
        data = self.cleaned_data
        return Respond(
            "", self.sender, data["target"], data["qty"], data["price"], data["capacity"]
        )
