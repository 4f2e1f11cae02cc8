"""What a what-if alters: the order's terms, parameters, or the rulebook."""

from collections.abc import Iterator
from typing import Final

from msgspec import Struct
from msgspec.structs import replace

from exchange.explain import sentence
from exchange.explain.wording import capital, name_of
from exchange.model.catalogue import describe_rules
from exchange.model.commands import ContraParty, Respond, SetParameter, StartAuction
from exchange.model.events import Rejected
from exchange.model.parameters import PARAMETERS
from exchange.model.prices import dollars
from exchange.model.terms import Filing
from exchange.rules.allocation.shares import ceil_share
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.language import parse_command, word_for, write
from exchange.scenario.slots import CONTRA
from exchange.state.market import Market
from exchange.state.settings import Settings
from exchange.whatif.moment import Moment, OrderCommand, WhatIfError

CAPACITIES: Final = ("customer", "professional", "firm")


class Terms(Struct, frozen=True):
    """An order's terms, in the words of the scenario language."""

    side: str  # empty for a response, which is always on the other side
    qty: int
    price: str  # in dollars, or "market"
    capacity: str  # empty for the member's own
    instructions: tuple[str, ...]


class Change(Struct, frozen=True):
    """Whatever is left at its default stays as it was."""

    terms: Terms | None = None
    settings: dict[str, int] = {}
    scope: str = ""  # of the settings; by default, whatever makes them apply to the order
    before: tuple[Filing, ...] | None = None


UNCHANGED: Final = Change()


def terms_of(command: OrderCommand) -> Terms:
    words = write(command).split()
    if isinstance(command, Respond):
        side, price, rest = "", words[5], words[6:]
    else:
        side, price, rest = words[3], words[6], words[7:]
    capacity = next((word for word in rest if word in CAPACITIES), "")
    return Terms(side, command.qty, price, capacity, tuple(w for w in rest if w != capacity))


def changed_order(moment: Moment, change: Change) -> OrderCommand:
    """The order with its new terms, which are read as a line of a scenario would be."""
    command, terms = moment.command, change.terms
    if terms is None:
        return command
    words = write(command).split()
    if isinstance(command, Respond):
        head = [*words[:4], str(terms.qty)]
    else:
        head = [*words[:3], terms.side, str(terms.qty), words[5]]
    try:
        changed = parse_command(" ".join((*head, terms.price, terms.capacity, *terms.instructions)))
    except ScenarioError as error:
        raise WhatIfError(error.cause.partition(" (usage:")[0]) from None
    assert isinstance(changed, OrderCommand)
    mentions = word_for(changed).mentions
    for name, kinds in mentions(changed) if mentions else ():
        if kinds == ("member",) and name not in moment.engine.market.members:
            raise WhatIfError(f"{name} is not a member")
    if isinstance(changed, StartAuction) and isinstance(command, StartAuction):
        return _with_parties_scaled(changed, command)
    return changed


def _with_parties_scaled(changed: StartAuction, sent: StartAuction) -> StartAuction:
    """A counter-side's sizes must add up to the order's, so they follow it in proportion."""
    if changed.contra != sent.contra or sum(x.qty or 0 for x in sent.contra) != sent.qty:
        return changed
    left, total, parties = changed.qty, sent.qty, []
    for member, size in sent.contra:
        assert size
        qty = ceil_share(left, size, total)
        left, total = left - qty, total - size
        parties += [ContraParty(member, qty)] if qty else []
    return replace(changed, contra=tuple(parties))


def setting_commands(moment: Moment, change: Change) -> Iterator[SetParameter]:
    """The settings, made just before the order arrives."""
    explicit, books = moment.engine.market.settings.explicit, moment.books
    for name, value in change.settings.items():
        if change.scope or not books:
            yield SetParameter(change.scope or "all", name, value)
            continue
        yield SetParameter(books[0].option_class.name, name, value)
        # A series' own setting would beat its class's.
        yield from (SetParameter(b.name, name, value) for b in books if (b.name, name) in explicit)


def check_settings(moment: Moment, change: Change) -> None:
    """Raises `WhatIfError` with the exchange's own refusal of a setting."""
    if change.settings:
        trial = moment.engine.copy()
        for command in setting_commands(moment, change):
            for event in trial.apply(command):
                if isinstance(event, Rejected):
                    raise WhatIfError(f"{sentence(event).removesuffix('.')} [{event.rule}]")


def overruled(moment: Moment, change: Change) -> list[str]:
    """A sentence for each setting that does not reach the order, as made at the change's scope."""
    said = []
    settings = moment.engine.market.settings
    for book in moment.books[:1] if change.scope else ():
        where = (book.option_class.category, book.option_class.name, book.name)
        for name, value in change.settings.items():
            trial = Settings(settings.explicit | {(change.scope, name): value}, settings.defaults)
            found, scope = trial.in_force(name, *where)
            if scope != change.scope:
                source = "the default" if scope == "default" else f"the setting for {scope}"
                said.append(
                    f"{PARAMETERS[name].title} for {change.scope} does not reach this order, "
                    f"which keeps {source}: {PARAMETERS[name].show(found)}."
                )
    return said


def switch_rulebook(market: Market, before: tuple[Filing, ...]) -> None:
    market.before = frozenset(before)
    if "protections" not in before:
        for book in market.books.values():
            book.backup_pmm = None


def in_force(moment: Moment, name: str) -> int:
    """A parameter's value for the order, as it arrived."""
    settings = moment.engine.market.settings
    for book in moment.books:
        option_class = book.option_class
        return settings.in_force(name, option_class.category, option_class.name, book.name)[0]
    return settings.in_force(name, "penny")[0]


def described(moment: Moment, change: Change) -> str:
    """Each difference from what happened, such as "Size 60, Acceptable Trade Range 0.05"."""
    was, now = terms_of(moment.command), terms_of(changed_order(moment, change))
    parts = []
    if now.side != was.side:
        parts.append(f"to {now.side}")
    if now.qty != was.qty:
        parts.append(f"size {now.qty:,}")
    if now.price != was.price:
        parts.append("at the market" if now.price == "market" else f"price {now.price}")
    if now.capacity != was.capacity:
        parts.append(f"as {name_of(now.capacity) or 'the member itself'}")
    parts += (f"with {word}" for word in now.instructions if word not in was.instructions)
    kept = {word.partition("=")[0] for word in now.instructions}
    parts += (f"without {w}" for w in was.instructions if w.partition("=")[0] not in kept)
    for name, value in change.settings.items():
        where = f" for {change.scope}" if change.scope else ""
        parts.append(f"{PARAMETERS[name].title} {PARAMETERS[name].show(value)}{where}")
    if change.before is not None and frozenset(change.before) != moment.engine.market.before:
        parts.append(describe_rules(change.before))
    return capital(", ".join(parts))


def headline(moment: Moment) -> str:
    """The order as it was sent, such as "BRK buys 140 C50 at the market"."""
    x = moment.command
    price = "the market" if x.price is None else dollars(x.price)
    if isinstance(x, Respond):
        return f"{x.member} responds to {x.target} with {x.qty:,} at {price}"
    if moment.order.endswith(CONTRA) and isinstance(x, StartAuction):
        cross = f"{x.member}’s {name_of(x.mechanism)} to {terms_of(x).side} {x.qty:,}"
        return f"the counter-side of {cross} {moment.instrument} at {price}"
    auction = f", in a {name_of(mechanism)}" if (mechanism := getattr(x, "mechanism", "")) else ""
    return f"{x.member} {terms_of(x).side}s {x.qty:,} {moment.instrument} at {price}{auction}"
