"""The question, which is all in the address: the order's new terms, settings, rules and a range."""

from collections.abc import Iterator
from typing import Final, NamedTuple

from django import forms
from django.http import QueryDict

from exchange.explain.sentences import FLAG_NAMES
from exchange.explain.wording import capital
from exchange.model.catalogue import PRESETS, describe_rules
from exchange.model.commands import NO_FLAGS, EnterOrder, StartAuction
from exchange.model.parameters import PARAMETERS
from exchange.model.prices import dollars
from exchange.model.terms import FILINGS, Filing
from exchange.scenario import slots, text
from exchange.whatif.axes import TITLES, Axis
from exchange.whatif.changes import Change, Terms, terms_of
from exchange.whatif.moment import OrderCommand
from webui.base.fields import QuantityField, TypedField
from webui.whatif.cases import FAR, QUICK, Depth

_RULEBOOKS: Final[dict[str, tuple[str, tuple[Filing, ...]]]] = {
    **{preset.key: (preset.title, preset.before) for preset in reversed(PRESETS)},
    **{f"without-{x}": (f"Only {describe_rules([x])}", (x,)) for x in FILINGS[:-1]},
}
_SWITCHES: Final = {
    name: capital(FLAG_NAMES.get(name, name))
    for name in NO_FLAGS.__struct_fields__
    if getattr(NO_FLAGS, name) is False
}
# The instructions that take a value, each with its label.
_ORDER_VALUES: Final = {
    "show": "Displayed size",
    "stop": "Stop price",
    "minqty": "Minimum quantity",
    "prefer": "Preferred market maker",
    "directed": "Directed to",
}
_PARTIES: Final = {"contra": "Counter-side (A:60,B:40)"}
_CROSSING: Final = {"match": "Auto-match up to", "share": "Counter-side’s share, %"} | _PARTIES
_AUCTION_VALUES: Final = {
    "pim": _CROSSING,
    "facilitate": _CROSSING,
    "solicit": _PARTIES,
    "block": {"hide": "Hide (side,price,size)"},
}


class Question(NamedTuple):
    change: Change
    vary: str  # a range, as `read_range` takes it
    depth: Depth


class _ShortField(TypedField):
    attrs = {"class": "short"}


def _limit(typed: str) -> str:
    return "market" if typed.lower() == "market" else dollars(text.price(typed))


def _one_word(typed: str) -> str:
    if len(typed.split()) > 1 or "#" in typed:
        raise text.TextError(f"{text.shown(typed)} must be one word")
    return typed


def scope_named(typed: str) -> str:
    return typed.lower() if typed.lower() in slots.WIDE_SCOPES else slots.name(typed)


class QuestionForm(forms.Form):
    """Whatever the address leaves out is as the order was sent."""

    side = forms.ChoiceField(choices=[("buy", "Buy"), ("sell", "Sell")])
    qty = QuantityField(label="Size")
    price = _ShortField(_limit)
    capacity = forms.ChoiceField(
        required=False,
        choices=[
            ("", "Member’s own"),
            ("customer", "★ Priority Customer"),
            ("professional", "Professional"),
            ("firm", "Firm"),
        ],
    )
    flags = forms.MultipleChoiceField(
        label="Instructions", required=False, widget=forms.CheckboxSelectMultiple
    )
    rules = forms.ChoiceField(
        label="Rulebook",
        required=False,
        choices=[("", "This room’s"), *((key, title) for key, (title, _) in _RULEBOOKS.items())],
    )
    scope = _ShortField(scope_named, label="Set them for", required=False)
    vary = forms.ChoiceField(choices=list(TITLES.items()))
    low = _ShortField(_one_word, label="From", required=False)
    high = _ShortField(_one_word, label="To", required=False)
    step = _ShortField(_one_word, required=False)
    far = forms.BooleanField(required=False, widget=forms.HiddenInput)

    def __init__(self, query: QueryDict, command: OrderCommand) -> None:
        self._sent = sent = terms_of(command)
        switches, self._valued = _instructions(command)
        given = dict(word.split("=", 1) for word in sent.instructions if "=" in word)
        data = QueryDict(mutable=True)
        data.update({name: given.get(name, "") for name in self._valued})
        data.update({"side": sent.side, "qty": str(sent.qty), "price": sent.price})
        data.update({"capacity": sent.capacity, "vary": "qty"})
        data.update({name: query.get(name, "") for name in query})
        # The page always sends one empty flag, so that none ticked differs from none given.
        flags = query.getlist("flags") or [w for w in sent.instructions if w in switches]
        data.setlist("flags", [flag for flag in flags if flag])
        super().__init__(data)
        self.fields["flags"].choices = list(switches.items())  # type: ignore[attr-defined]
        self._offered = {*switches, *self._valued}
        if not sent.side:
            del self.fields["side"]
        for name, label in self._valued.items():
            self.fields[name] = _ShortField(_one_word, label=label, required=False)
        for name, parameter in PARAMETERS.items():
            self.fields[name] = _ShortField(Axis(name).parse, label=parameter.title, required=False)

    def has_instructions(self) -> bool:
        return bool(self._offered)

    def valued_instructions(self) -> Iterator[forms.BoundField]:
        return (self[name] for name in self._valued)

    def parameters(self) -> Iterator[forms.BoundField]:
        return (self[name] for name in PARAMETERS)

    def problems(self) -> str:
        return " ".join(f"{self[name].label}: {said[0]}" for name, said in self.errors.items())

    def question(self) -> Question:
        data = self.cleaned_data
        words = [f"{name}={data[name]}" for name in self._valued if data[name]]
        words += (flag for flag in data["flags"] if not data.get(flag) or flag not in self._valued)
        words += (w for w in self._sent.instructions if w.partition("=")[0] not in self._offered)
        change = Change(
            Terms(data.get("side", ""), data["qty"], data["price"], data["capacity"], tuple(words)),
            {name: data[name] for name in PARAMETERS if data[name] is not None},
            data["scope"] or "",
            _RULEBOOKS[data["rules"]][1] if data["rules"] else None,
        )
        vary = data["vary"]
        if data["low"] or data["high"] or data["step"]:
            step = f":{data['step']}" if data["step"] else ""
            vary += f"={data['low'] or ''}..{data['high'] or ''}{step}"
        return Question(change, vary, FAR if data["far"] else QUICK)


def _instructions(command: OrderCommand) -> tuple[dict[str, str], dict[str, str]]:
    """The switches, and the instructions with a value, that this kind of order can have."""
    if isinstance(command, EnterOrder):
        return _SWITCHES, _ORDER_VALUES
    valued = _AUCTION_VALUES.get(command.mechanism, {}) if isinstance(command, StartAuction) else {}
    return {"match": "Auto-match at any price"} if "match" in valued else {}, valued
