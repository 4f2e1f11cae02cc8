"""A model solution altered one term at a time, to find wrong work that a task would pass."""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import asdict, replace

from exchange.model import commands as c
from exchange.model.prices import Lot
from exchange.model.terms import BUY
from exchange.scenario.language import write
from exchange.scenario.lesson_lines import Task
from exchange.scenario.session import Session
from exchange.scenario.tasks.judge import Judge
from exchange.scenario.tasks.terms import Entering
from exchange.scenario.tasks.work import in_full, work_of

_Changes = Iterator[tuple[str, c.Command]]


class Alteration(NamedTuple):
    term: str  # as `allow` names it
    commands: tuple[c.Command, ...]

    def __str__(self) -> str:
        return f"{self.term}: {'; '.join(map(write, self.commands))}"


def loopholes(before: Session, task: Task, member: str) -> list[Alteration]:
    """The altered solutions that pass, though no `allow` line says that the task's words do."""
    judge = Judge(before, task)
    return [
        each
        for each in alterations(before, task, member)
        if not {each.term, each.term.rstrip("+-")} & set(task.allow)
        and judge.verdict(each.commands).passed
    ]


def alterations(before: Session, task: Task, member: str) -> Iterator[Alteration]:
    solution = task.solution
    for place, command in enumerate(solution):
        for term, altered in _altered(before, in_full(command, before)):
            yield Alteration(term, (*solution[:place], altered, *solution[place + 1 :]))
        if len(solution) > 1 and not isinstance(command, c.Wait | c.DefineStrategy):
            yield Alteration("fewer", (*solution[:place], *solution[place + 1 :]))
    standing = len(work_of(before, solution).standing)
    series = list(before.market.books)
    extras = [
        *(c.EnterOrder("extra", member, BUY, 1, name, 5) for name in {*series[:1], *series[-1:]}),
        *(replace(each, id="extra") for each in solution if isinstance(each, Entering)),
    ]
    for extra in extras:
        for commands in ((extra, *solution), (*solution, extra)):
            # One that the exchange refuses has left nothing to judge.
            if len(work_of(before, commands).standing) > standing:
                yield Alteration("extra", commands)


def _altered(before: Session, command: c.Command) -> _Changes:
    fields = asdict(command)
    if isinstance(fields.get("side"), int):
        yield "side", replace(command, side=-fields["side"])
    for name, term in (("qty", "size"), ("price", "price"), ("value", "value")):
        for sign, value in _near(term, fields.get(name)):
            yield term + sign, replace(command, **{name: value})
    for name in ("volume", "percent", "delta", "vega", "removals", "amount"):
        for sign, value in _near(name, fields.get(name)):
            yield name + sign, replace(command, **{name: value})
    if fields.get("capacity") or ("capacity" in fields and _is_broker(before, fields["member"])):
        for capacity in {"customer", "professional", "firm"} - {fields["capacity"] or "firm"}:
            yield "capacity", replace(command, capacity=capacity)
    if isinstance(command, c.EnterQuote):
        yield from _quotes(command)
    yield from _elsewhere(before, command)
    yield from _instructions(command)


def _is_broker(before: Session, member: str) -> bool:
    return before.market.members[member].role == "eam"


def _near(term: str, value: object) -> Iterator[tuple[str, int]]:
    if type(value) is int:
        steps = (1, 5) if term == "price" else (1, max(value // 2, 1))
        for step in dict.fromkeys(steps):
            yield "+", value + step
            if value > step:
                yield "-", value - step


def _quotes(quote: c.EnterQuote) -> _Changes:
    for name, lot in (("bid", quote.bid), ("offer", quote.offer)):
        if lot:
            for sign, qty in _near("size", lot.qty):
                yield f"size{sign}", replace(quote, **{name: Lot(qty, lot.price)})
            for sign, price in _near("price", lot.price):
                yield f"price{sign}", replace(quote, **{name: Lot(lot.qty, price)})
    if quote.bid and quote.offer:
        yield from (("side", replace(quote, **{name: None})) for name in ("bid", "offer"))
    elif quote.bid or quote.offer:
        yield "side", replace(quote, bid=quote.offer, offer=quote.bid)


def _elsewhere(before: Session, command: c.Command) -> _Changes:
    market = before.market
    wide = isinstance(command, c.SetState | c.SetParameter)
    for name in ("instrument", "series", "option_class", *(("target", "scope") if wide else ())):
        if (value := getattr(command, name, None)) is None:
            continue
        kinds = [
            each for each in (market.books, market.strategies, market.classes) if value in each
        ]
        for kind in (market.books, market.classes) if wide else kinds:
            for other in [each for each in kind if each != value][:2]:
                yield "series", replace(command, **{name: other})
    if isinstance(command, c.SetParameter) and command.scope != "all":
        yield "series", replace(command, scope="all")
    if isinstance(command, c.Cancel | c.Modify) and (order := market.orders.get(command.id)):
        for order_id, each in market.orders.items():
            if each.member == order.member and each is not order:
                yield "order", replace(command, id=order_id)


def _instructions(command: c.Command) -> _Changes:
    if isinstance(command, c.StartAuction):
        for mechanism in {"pim", "facilitate", "solicit", "block"} - {command.mechanism}:
            yield "kind", replace(command, mechanism=mechanism)
        if command.match:
            yield "match", replace(command, match=False, match_limit=None)
        if command.hide:
            yield "hide", replace(command, hide=())
    if isinstance(command, c.EnterOrder):
        for name, value in asdict(command.flags).items():
            if value:
                without = replace(command.flags, **{name: getattr(c.NO_FLAGS, name)})
                yield name, replace(command, flags=without)
            for sign, near in _near("price" if name == "stop" else name, value):
                yield name + sign, replace(command, flags=replace(command.flags, **{name: near}))
