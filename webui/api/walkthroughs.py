"""The API's walkthroughs: the same steps and pictures as the page, as data."""

from typing import Annotated, Any

from django.http import HttpRequest
from msgspec import to_builtins
from ninja import Field, Path, Query, Router, Schema

from exchange.model.catalogue import RULES
from exchange.model.terms import Basis
from exchange.walkthrough.steps import Fate
from webui.api import queries
from webui.api.access import PROBLEMS, At, seat_in
from webui.runtime.messages import Watch
from webui.runtime.web import client
from webui.walkthrough.rooms import walk_in

router = Router(tags=["Walkthrough"])

Around = Annotated[
    int, Query(ge=0, description="For a long life: a command whose part of it must be told")
]


class WalkthroughPart(Schema):
    fate: Fate
    qty: int
    price: int | None
    text: str


class WalkthroughDetail(Schema):
    text: str
    rule: str


class WalkthroughCheck(Schema):
    name: str
    detail: str
    rule: str
    result: str = Field(description="passed, failed or not reached")


class WalkthroughShare(Schema):
    who: str
    size: int
    step: str
    working: str
    got: int
    rule: str
    price: int | None = Field(description="Only where one allocation has several")
    subject: bool = Field(description="Whether it is the order being followed")


class WalkthroughStatement(Schema):
    rule: str
    title: str
    basis: Basis
    text: str


class WalkthroughStep(Schema):
    label: str
    summary: str
    at: int
    text: str
    arithmetic: str
    rule: str
    statement: WalkthroughStatement | None = Field(description="The part of it that decided this")
    details: list[WalkthroughDetail]
    checks: list[WalkthroughCheck]
    shares: list[WalkthroughShare]
    tally: list[WalkthroughPart] = Field(description="All its contracts, once the step is done")
    picture: dict[str, Any] = Field(description="ladders, strategy, period, path, net and cross")
    around: int | None = Field(description="For steps left out: pass this to have them told")


class CitedRule(Schema):
    id: str
    title: str
    basis: Basis = Field(description="F is filed text, P published, and A an assumption")


class Walkthrough(Schema):
    order: str
    title: str
    outcome: str
    xray: bool
    start: int = Field(description="The step that was asked about, from 1")
    tally: list[WalkthroughPart]
    steps: list[WalkthroughStep]
    rules: list[CitedRule]


def _answer(
    request: HttpRequest, room: str, at: int | None, around: int, order: str = "", trade: int = 0
) -> dict[str, object]:
    seat = seat_in(request, room)
    if at is not None:
        queries.require_command_exists(at, client.state_of(seat).seq)
    found = walk_in(seat, order, Watch(at=at), trade=trade, around=around)
    rules = [RULES[rule] for rule in found.rules if rule in RULES]
    cited = [{"id": rule.id, "title": rule.title, "basis": rule.basis} for rule in rules]
    return {**to_builtins(found), "tally": to_builtins(found.tally), "rules": cited}


@router.get("/rooms/{room}/orders/{id}/walkthrough", response={200: Walkthrough} | PROBLEMS)
def walk_through_order(
    request: HttpRequest, room: str, id: str, at: At = None, around: Around = 0
) -> dict[str, object]:
    """An order's life, step by step. The id may also be a member's quotes, such as `MM1:C50`."""
    return _answer(request, room, at, around, order=id)


@router.get("/rooms/{room}/trades/{number}/walkthrough", response={200: Walkthrough} | PROBLEMS)
def walk_through_trade(
    request: HttpRequest, room: str, number: Annotated[int, Path(ge=1)], at: At = None
) -> dict[str, object]:
    """That of the trade's taker, or of your own side. Of others' trades you see the tape's part."""
    return _answer(request, room, at, 0, trade=number)
