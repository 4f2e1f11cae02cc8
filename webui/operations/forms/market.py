"""Running the market: states, the date, the stock, the router, members and listings."""

import datetime
from typing import Final, get_args

from django import forms

from exchange.explain.told import Told
from exchange.model import commands as c
from exchange.model import office_commands as office
from exchange.model.reasons import Reason
from exchange.model.terms import CATEGORIES, LuldState, Right, Role
from exchange.scenario import text
from exchange.scenario.slots import strike_text
from exchange.scenario.words.office import stake
from webui.base.fields import DateField, DurationField, IdField, NameField, PriceField, TypedField
from webui.errors import BadInput
from webui.operations.forms.base import OfficeForm, one_of
from webui.runtime.messages import Receipt
from webui.runtime.scene import Scene, Viewer
from webui.runtime.web.client import ask

_MOST_STRIKES: Final = 100


class DateForm(OfficeForm):
    date = DateField(label="Date")

    def command(self) -> c.SetDate:
        return c.SetDate(self.cleaned_data["date"])

    def confirmation(self, receipt: Receipt) -> list[Told]:
        return [Told(f"The trading date is {self.cleaned_data['date']}.")]


class WaitForm(OfficeForm):
    by = DurationField(label="Time")

    def command(self) -> c.Wait:
        return c.Wait(self.cleaned_data["by"])


class LuldForm(OfficeForm):
    option_class = NameField(label="Class")
    state = one_of(*get_args(LuldState))

    def command(self) -> c.SetLuld:
        return c.SetLuld(self.cleaned_data["option_class"], self.cleaned_data["state"])


class StockForm(OfficeForm):
    option_class = NameField(label="Class")
    bid = PriceField(label="Bid")
    offer = PriceField(label="Offer")
    lower = PriceField(label="Lower band", required=False)
    upper = PriceField(label="Upper band", required=False)

    def command(self) -> c.StockQuote:
        typed = self.cleaned_data
        bands = (typed["lower"], typed["upper"])
        if bands.count(None) == 1:
            raise BadInput("Give both bands, or neither.")
        name, given = typed["option_class"], None not in bands
        held = bands if given else ask(self.seat, _bands, name)
        return c.StockQuote(name, typed["bid"], typed["offer"], held)


def _bands(scene: Scene, viewer: Viewer, name: str) -> tuple[int, int] | None:
    option_class = scene.market.classes.get(name)
    return option_class.bands if option_class else None


class RouterForm(OfficeForm):
    router = one_of("up", "down")

    def command(self) -> c.SetRouter:
        return c.SetRouter(self.cleaned_data["router"] == "up")


class LatencyForm(OfficeForm):
    latency = DurationField(label="Time for an answer")

    def command(self) -> c.SetParameter:
        return c.SetParameter("all", "route-latency", self.cleaned_data["latency"])


class ReleaseForm(OfficeForm):
    order = IdField(label="Order")

    def command(self) -> c.Release:
        return c.Release(self.cleaned_data["order"])


class RouterTestForm(OfficeForm):
    date = DateField(label="Date of the test", required=False)

    def command(self) -> office.RecordRouterTest:
        return office.RecordRouterTest(self.cleaned_data["date"])


class ReviewForm(OfficeForm):
    most_lines = 1

    def command(self) -> office.ReviewQuoting:
        return office.ReviewQuoting()


class AdmitForm(OfficeForm):
    name = NameField(label="Name")
    role = one_of(*get_args(Role))
    classes = forms.Field(required=False, widget=forms.MultipleHiddenInput)
    affiliate = forms.BooleanField(required=False)
    director = forms.BooleanField(required=False)
    sec_approved = forms.BooleanField(required=False)
    owns_exchange = TypedField(stake, label="Its share of the exchange", required=False)
    owns_nasdaq = TypedField(stake, label="Its share of Nasdaq, Inc.", required=False)
    exchange_owns = TypedField(stake, label="The exchange’s share of it", required=False)

    def command(self) -> office.Admit:
        typed = self.cleaned_data
        classes = () if typed["role"] == "eam" else tuple(typed["classes"] or ())
        if typed["role"] != "eam" and not classes:
            raise BadInput("A market maker needs at least one class.")
        ties = {name: typed[name] for name in office.Ties.__struct_fields__ if typed[name]}
        return office.Admit(typed["name"], typed["role"], classes, office.Ties(**ties))


class ClassForm(OfficeForm):
    name = NameField(label="Name")
    category = one_of(*CATEGORIES)

    def command(self) -> c.ListClass:
        return c.ListClass(self.cleaned_data["name"], self.cleaned_data["category"])


def _strikes(typed: str) -> list[int]:
    strikes = sorted({text.strike(word.rstrip(",;")) for word in typed.split()})
    if len(strikes) > _MOST_STRIKES:
        raise text.TextError(f"list at most {_MOST_STRIKES} at a time")
    return strikes


def _listed(
    scene: Scene, viewer: Viewer, name: str, expiry: datetime.date
) -> set[tuple[Right, int]]:
    books = scene.market.books_of(name) if name in scene.market.classes else []
    return {(book.right, book.strike) for book in books if book.expiry == expiry}


class SeriesForm(OfficeForm):
    option_class = NameField(label="Class")
    expiry = DateField(label="Expiry")
    strikes = TypedField(_strikes, label="Strikes")
    rights = one_of("both", *get_args(Right))
    opened = forms.BooleanField(required=False)

    def command(self) -> list[c.Command]:
        typed = self.cleaned_data
        option_class, expiry = typed["option_class"], typed["expiry"]
        listed = ask(self.seat, _listed, option_class, expiry)
        series = []
        for strike in typed["strikes"]:
            for right in get_args(Right):
                if typed["rights"] in ("both", right) and (right, strike) not in listed:
                    terms = f"{expiry:%d%b%y}-{strike_text(strike).replace('.', '_')}{right[0]}"
                    name = f"{option_class}-{terms}".upper()
                    series.append(c.ListSeries(name, option_class, expiry, right, strike))
        if not series:
            raise BadInput("Those series are all listed already.")
        return [*series, *(c.SetState(each.name, "open") for each in series if typed["opened"])]

    def confirmation(self, receipt: Receipt) -> list[Told]:
        first, *rest = [e.instrument for e in receipt.events if e.reason is Reason.SERIES_LISTED]
        verb = "Listed and opened" if self.cleaned_data["opened"] else "Listed"
        return [Told(f"{verb} {first}{f' and {len(rest)} more' if rest else ''}.")]
