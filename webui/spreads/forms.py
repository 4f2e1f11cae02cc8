"""The spread ticket, and declaring the strategy that the builder has made."""

from collections.abc import Sequence
from itertools import count

from django import forms

from exchange.explain.told import Told
from exchange.model.commands import NO_FLAGS, DefineStrategy, EnterOrder, Flags, Leg
from exchange.scenario.slots import LONGEST_NAME
from exchange.scenario.text import TextError
from exchange.state.market import Market
from webui.auctions.forms import CapacityField
from webui.base.command_forms import CommandForm, Outcome
from webui.base.fields import NameField, PriceField, QuantityField, SideField
from webui.base.tickets.forms import TicketForm
from webui.errors import BadInput, Refusal
from webui.runtime.scene import Scene, Viewer
from webui.runtime.web.client import ask
from webui.spreads.legs import read_legs


class SpreadForm(TicketForm):
    price_field = "net"
    # Not `side` and `price`, which a click in the ladder would fill with a single leg's.
    strategy = NameField(error_messages={"required": "build one first, beside the complex book."})
    direction = SideField(label="Side")
    qty = QuantityField(label="Size")
    net = PriceField(label="Net price", required=False, signed=True)
    type = forms.ChoiceField(choices=[(t, t) for t in ("limit", "market")], required=False)
    lasts = forms.ChoiceField(choices=[(t, t) for t in ("day", "gtc", "ioc")], required=False)
    capacity = CapacityField()
    dntt = forms.BooleanField(required=False)
    expose = forms.BooleanField(required=False)

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("type") == "market":
            data["net"] = None
        elif data.get("net") is None and "net" not in self.errors:
            self.add_error("net", "a limit order needs one. It may be zero or negative.")

    def command(self) -> EnterOrder:
        data = self.cleaned_data
        lasts = data["lasts"]
        flags = Flags(
            gtc=lasts == "gtc", ioc=lasts == "ioc", dntt=data["dntt"], expose=data["expose"]
        )
        return EnterOrder(
            "",
            self.sender,
            data["direction"],
            data["qty"],
            data["strategy"],
            data["net"],
            data["capacity"],
            NO_FLAGS if flags == NO_FLAGS else flags,
        )


class StrategyForm(CommandForm):
    """Declares a strategy. The outcome's `order` is its name, for the page to select."""

    legs = forms.CharField(error_messages={"required": "click prices in the chain to add some."})
    name = NameField(required=False)

    def command(self) -> DefineStrategy:
        return self._definition

    def send(self) -> Outcome:
        if not self.is_valid():
            return super().send()
        try:
            self._definition, known = ask(
                self.seat, _definition, self.cleaned_data["legs"], self.cleaned_data["name"]
            )
        except Refusal as error:
            return Outcome("invalid", [Told(str(error))])
        name = self._definition.name
        if known:
            return Outcome("done", [Told(f"These legs are already declared as {name}.")], (), name)
        return super().send()._replace(order=name)


def declared_as(market: Market, legs: Sequence[Leg]) -> list[str]:
    """The names of the strategies that have exactly these legs."""
    wanted = sorted(legs)
    return [each.name for each in market.strategies.values() if sorted(each.legs) == wanted]


def _definition(
    scene: Scene, viewer: Viewer, written: str, name: str
) -> tuple[DefineStrategy, bool]:
    """The command, with a free name if none was given, and whether it is already declared."""
    market = scene.market
    try:
        legs = read_legs(market, written)
    except TextError as error:
        raise BadInput(f"Legs: {error}.") from None
    known = [each for each in declared_as(market, legs) if name in ("", each)]
    if known or name:
        return DefineStrategy(name or known[0], legs), bool(known)
    first = legs[0].name
    option_class = market.books[first].option_class.name if first in market.books else first
    taken = {*market.strategies, *market.books, *market.classes}
    names = (f"{option_class[: LONGEST_NAME - 8]}-S{number}" for number in count(1))
    return DefineStrategy(next(each for each in names if each not in taken), legs), False
