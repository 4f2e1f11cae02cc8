"""A command's terms under the names that `must` and `allow` use, and the command in words."""

from collections.abc import Mapping
from typing import Any, Final, TypeVar

from msgspec import Struct
from msgspec.structs import asdict, replace

from exchange.model import commands as c
from exchange.model.parameters import PARAMETERS
from exchange.model.prices import dollars
from exchange.model.terms import side_name
from exchange.scenario.language import word_for, write
from exchange.scenario.slots import CONTRA
from exchange.scenario.words.trading import flag_words

S = TypeVar("S", bound=Struct)
Terms = dict[str, Any]
Entering = c.EnterOrder | c.StartAuction | c.Respond

INSTRUCTIONS: Final = frozenset((*c.Flags.__struct_fields__, "match", "hide"))
_NAMES: Final = {
    **dict.fromkeys(("instrument", "option_class", "scope"), "series"),
    "qty": "size",
    "id": "order",
    "target": "order",
    "directed_order": "from",
}
# These are part of the kind, or are not the sender's choice.
_UNCHOSEN: Final = {"mechanism", "automated", "terms"}
_KINDS: Final = {
    "order": "an ordinary order",
    "quote": "a quote",
    "pim": "a PIM",
    "facilitate": "a Facilitation",
    "solicit": "a Solicitation",
    "block": "a Block order",
    "respond": "a response",
    "modify": "a change to the order",
    "cancel": "a cancellation",
    "halt": "a halt",
    "open": "an opening",
    "close": "a close",
    "set": "a setting",
    "unset": "the removal of a setting",
    "rotate": "a rotation",
    "reenter": "a re-entry",
}


def declared(command: c.Command) -> str:
    """The name that the sender chose for what the command brings into being, if anything."""
    return next((getattr(command, field) for field in word_for(command).declares), "")


def terms_of(command: c.Command) -> Terms:
    word = word_for(command)
    fields = {k: v for k, v in asdict(command).items() if k not in {*_UNCHOSEN, *word.declares}}
    found: Terms = {"kind": word.name}
    match command:
        case c.SetState():
            return found | {"series": command.target}
        case c.SetParameter():
            fields["parameter"] = fields.pop("name")
        case c.EnterQuote() | c.AwayQuote():
            lots = {name: lot for name in ("bid", "offer") if (lot := fields.pop(name))}
            fields["side"] = " and ".join(lots) or "nothing"
            for name, lot in lots.items():
                fields |= {f"{name} size": lot.qty, f"{name} price": lot.price}
        case c.EnterOrder():
            fields |= asdict(fields.pop("flags"))
    if "capacity" in fields and fields["capacity"] in (None, "mm"):
        fields["capacity"] = "firm"
    for name, value in fields.items():
        unordered = name in ("orders", "hide", "legs")
        found[_NAMES.get(name, name).replace("_", "-")] = (
            tuple(sorted(value)) if unordered else value
        )
    return found


def family(term: str) -> str:
    """`size` for a quote's `bid size`, and so on."""
    return term.rpartition(" ")[2]


def value_text(term: str, terms: Terms) -> str:
    value = terms.get(term)
    if term == "kind":
        return _KINDS.get(str(value), f"“{value}”")
    if family(term) in ("price", "stop", "match-limit", "amount"):
        return dollars(value) if value is not None else "the market" if term == "price" else "none"
    if term == "value" and value is not None:
        return PARAMETERS[terms["parameter"]].show(value)
    if term == "side" and isinstance(value, int):
        return side_name(value)
    if isinstance(value, tuple):
        return ", ".join(map(str, value)) or "none"
    if isinstance(value, bool):
        return "on" if value else "off"
    return "none" if value is None else str(value)


def described(command: c.Command) -> str:
    """The command as the object of "you sent"."""
    terms = terms_of(command)
    match command:
        case c.Modify():
            return f"a change to {command.id}"
        case c.Cancel() | c.SetState() | c.Rotate():
            return f"{value_text('kind', terms)} of {terms.get('order') or terms['series']}"
        case c.Reenter():
            return f"a re-entry for {command.member}"
        case c.EnterQuote():
            return f"a quote in {command.series}"
        case c.SetParameter():
            return f"{value_text('kind', terms)} of {command.name} for {command.scope}"
    if not isinstance(command, c.EnterOrder | c.StartAuction):
        return f"“{write(command)}”"
    flags = " ".join(flag_words(command.flags)) if isinstance(command, c.EnterOrder) else ""
    kind = "an order" if terms["kind"] == "order" else value_text("kind", terms)
    text = f"{kind} to {side_name(command.side)} {command.qty} {terms['series']}"
    return f"{text} at {value_text('price', terms)}" + (f" ({flags})" if flags else "")


def renamed(line: S, names: Mapping[str, str]) -> S:
    """A copy of a command or expectation, with other ids."""

    def rename(value: object) -> object:
        if isinstance(value, str):
            bare = value.removesuffix(CONTRA)
            return names.get(bare, bare) + value[len(bare) :]
        if type(value) is tuple:
            return tuple(map(rename, value))
        return renamed(value, names) if isinstance(value, Struct) else value

    fields = asdict(line).items()
    return replace(line, **{k: rename(v) for k, v in fields if k not in ("measure", "status")})
