"""Incidents and their error positions, nullification, and claims."""

from itertools import count
from typing import Final

from django import forms

from exchange.explain import sentence
from exchange.explain.told import Told
from exchange.model import office_commands as c
from exchange.model.reasons import Reason
from exchange.model.terms import BUY, SELL
from exchange.scenario.words.office import amount
from webui import limits
from webui.base.fields import IdField, NameField, PriceField, QuantityField, TypedField
from webui.errors import BadInput
from webui.operations.forms.base import MemberForm, OfficeForm, one_of
from webui.operations.panels.incidents import matching_orders
from webui.runtime.messages import Receipt
from webui.runtime.scene import Scene, Viewer
from webui.runtime.web.client import ask

# As many of the longest ids as fit on a line of the journal.
_ORDERS_PER_LINE: Final = 75
_NO_INCIDENT: Final = {"required": "open one first."}


def _free_name(scene: Scene, viewer: Viewer) -> str:
    return next(name for n in count(1) if (name := f"I{n}") not in scene.market.office.incidents)


class OpenForm(OfficeForm):
    origin = one_of(*c.ORIGINS, label="Where")

    def command(self) -> c.OpenIncident:
        return c.OpenIncident(ask(self.seat, _free_name), self.cleaned_data["origin"])


def _order_ids(scene: Scene, viewer: Viewer, incident: str, member: str, where: str) -> list[str]:
    office = scene.market.office
    return [
        order.id
        for order in matching_orders(scene.market, member, where)
        if office.open_incident_of(order.id) in (None, office.incidents.get(incident))
    ]


class OrdersForm(OfficeForm):
    """Marks or cancels one order for an incident, or cancels all that the filters match."""

    incident = NameField(label="Incident", error_messages=_NO_INCIDENT)
    affects = IdField(required=False)
    cancel = IdField(required=False)
    cancel_all = forms.BooleanField(required=False)
    whose = NameField(required=False)
    where = forms.CharField(required=False)

    def command(self) -> list[c.MarkAffected | c.CancelAffected]:
        typed = self.cleaned_data
        incident = typed["incident"]
        if typed["affects"]:
            return [c.MarkAffected(incident, (typed["affects"],))]
        if typed["cancel"]:
            return [c.CancelAffected(incident, (typed["cancel"],))]
        filters = (incident, typed["whose"], typed["where"])
        ids = ask(self.seat, _order_ids, *filters) if typed["cancel_all"] else []
        if not ids:
            raise BadInput("There is no such order to cancel.")
        starts = range(0, len(ids), _ORDERS_PER_LINE)[: limits.COMMANDS_PER_SUBMISSION]
        return [c.CancelAffected(incident, tuple(ids[at : at + _ORDERS_PER_LINE])) for at in starts]

    def confirmation(self, receipt: Receipt) -> list[Told]:
        notices = [event for event in receipt.events if event.reason is Reason.NOTICE]
        if len(notices) > 1:
            return [
                Told(f"{len(notices)} orders were cancelled, each with a notice.", notices[0].rule)
            ]
        return [Told(sentence(event), event.rule) for event in notices or receipt.events[:1]]


class AssumeForm(OfficeForm):
    """Has NES take the place of a trade's buyer or seller."""

    most_lines = 1
    incident = NameField(label="Incident", error_messages=_NO_INCIDENT)
    buyer = QuantityField(required=False)  # the trade whose buying side is meant
    seller = QuantityField(required=False)
    no_clearing = forms.BooleanField(required=False)

    def command(self) -> c.AssumeSide:
        typed = self.cleaned_data
        trade, side = (typed["buyer"], BUY) if typed["buyer"] else (typed["seller"], SELL)
        if not trade:
            raise BadInput("Choose the buyer or the seller of a trade.")
        return c.AssumeSide(typed["incident"], trade, side, typed["no_clearing"])


class DecisionForm(OfficeForm):
    most_lines = 1
    incident = NameField(label="Incident")
    decision = one_of("assign", "close", "liquidate", "no-information", "no-time")

    def command(self) -> c.AssignPositions | c.CloseIncident | c.LiquidatePositions:
        incident, decision = self.cleaned_data["incident"], self.cleaned_data["decision"]
        if decision == "assign":
            return c.AssignPositions(incident)
        if decision == "close":
            return c.CloseIncident(incident)
        return c.LiquidatePositions(incident, decision == "no-information", decision == "no-time")


class BrokerFillForm(OfficeForm):
    position = NameField(label="Position")
    price = PriceField(label="Price", required=False)

    def command(self) -> c.BrokerFill:
        return c.BrokerFill(self.cleaned_data["position"], self.cleaned_data["price"])


class NullifyForm(MemberForm):
    trade = QuantityField(label="Trade")
    declines = forms.BooleanField(required=False)

    def command(self) -> c.Nullify:
        typed = self.cleaned_data
        return c.Nullify(typed["trade"], self.requester, not typed["declines"])


class TransferForm(MemberForm):
    """Asks to move a trade into the error account."""

    trade = QuantityField(label="Trade")

    def command(self) -> c.TransferTrade:
        return c.TransferTrade(self.cleaned_data["trade"], self.requester)


class ClaimForm(MemberForm):
    incident = NameField(label="Incident", error_messages={"required": "there is none to name."})
    amount = TypedField(amount, label="Loss")

    def command(self) -> c.MakeClaim:
        typed = self.cleaned_data
        return c.MakeClaim(self.requester, typed["incident"], typed["amount"])


class DenyForm(OfficeForm):
    claim = NameField(label="Claim")

    def command(self) -> c.DenyClaim:
        return c.DenyClaim(self.cleaned_data["claim"])
