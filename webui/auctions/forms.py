"""Starting an auction, and responding to an auction or an exposure."""

from django import forms

from exchange.model.commands import ContraParty, Respond, StartAuction
from exchange.model.prices import dollars
from exchange.rules.auction_entry import ENTRY_RULES
from exchange.scenario import text
from exchange.scenario.words.trading import contra_parties
from webui.base.command_forms import CommandForm
from webui.base.fields import IdField, NameField, PriceField, QuantityField, SideField, TypedField
from webui.base.tickets.forms import TicketForm


class CapacityField(forms.TypedChoiceField):
    """An order's capacity. None for a market maker, whose capacity follows from its role."""

    def __init__(self) -> None:
        choices = [(each, each) for each in ("customer", "professional", "firm")]
        super().__init__(choices=choices, required=False, empty_value=None)


def _share(typed: str) -> int:
    return text.whole(typed.removesuffix("%").strip())


def _parties(typed: str) -> tuple[ContraParty, ...]:
    """Reads `BRK 60, BRK2 40` as well as the language's `BRK:60,BRK2:40`."""
    parts = (":".join(part.replace(":", " ").split()) for part in typed.split(","))
    return contra_parties(",".join(parts))


class AuctionForm(TicketForm):
    mechanism = forms.ChoiceField(choices=[(each, each) for each in ENTRY_RULES])
    series = NameField()
    side = SideField()
    qty = QuantityField(label="Size")
    price = PriceField(required=False)
    # Not `price`, which a click in the ladder would fill with a single leg's.
    net = PriceField(label="Net price", required=False, signed=True)
    strategy = NameField(required=False)
    capacity = CapacityField()
    match = forms.BooleanField(required=False)
    match_limit = PriceField(label="Auto-match limit", required=False, signed=True)
    hide = forms.MultipleChoiceField(
        choices=[(each, each) for each in ("side", "price", "size")], required=False
    )
    directed_order = IdField(required=False)
    share = TypedField(_share, label="Share", required=False)
    contra = TypedField(_parties, label="Counter-side", required=False)

    def clean(self) -> None:
        data = self.cleaned_data
        self.price_field = "net" if data.get("strategy") else "price"
        if data.get(self.price_field) is None and self.price_field not in self.errors:
            self.add_error(self.price_field, "fill this in.")
        limit = data.get("match_limit")
        if not data.get("strategy") and limit is not None and limit <= 0:
            self.add_error("match_limit", f"{dollars(limit)} is not above zero.")

    def command(self) -> StartAuction:
        data = self.cleaned_data
        return StartAuction(
            data["mechanism"],
            "",
            self.sender,
            data["side"],
            data["qty"],
            data["strategy"] or data["series"],
            data[self.price_field],
            data["capacity"],
            match=data["match"] or data["match_limit"] is not None,
            match_limit=data["match_limit"],
            hide=tuple(data["hide"]),
            directed_order=data["directed_order"] or None,
            share=data["share"],
            contra=data["contra"] or (),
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
