"""The API's what-if: one variant of an order beside what happened, and a sweep."""

from typing import Final, Literal

from django.http import HttpRequest
from msgspec.structs import asdict, replace
from ninja import Field, Router, Schema

from exchange.model.parameters import PARAMETERS
from exchange.model.prices import dollars
from exchange.model.terms import Filing
from exchange.scenario.recording import Progress
from exchange.scenario.text import MOST_CENTS, MOST_COUNT, shown
from exchange.whatif.changes import Change, described, terms_of
from exchange.whatif.figures import Data, outcome_data, sweep_data
from exchange.whatif.sides import both_sides
from webui.api.access import PROBLEMS, seat_in
from webui.api.schemas import SideName, Strict
from webui.errors import BadInput
from webui.rooms.access import require
from webui.runtime.web import client
from webui.whatif.cases import FAR, QUICK, Case, find_case
from webui.whatif.forms import Question
from webui.whatif.runs import answer
from webui.whatif.work import swept

router: Final = Router(tags=["What if"])
_REPLAYED_TO: Final = "The last command replayed, if the replay had to stop before the end"


class Variant(Strict):
    """Whatever is left out stays as it was."""

    side: SideName | None = None
    qty: int | None = Field(None, ge=1, le=MOST_COUNT)
    price: int | Literal["market"] | None = None
    capacity: Literal["customer", "professional", "firm"] | None = None
    instructions: list[str] | None = Field(
        None, max_length=20, description="All of them, as a scenario has them: `ioc`, `show=5`"
    )
    settings: dict[str, int] = Field(
        {}, description="Parameters, in cents, milliseconds or hundredths of a percent"
    )
    before: list[Filing] | None = Field(None, description="The filings that are not in force")
    at: int | None = Field(None, ge=0, description="Replay no further than this command")
    far: bool = Field(False, description="Replay a long room further. It can take minutes")


class Sweeping(Variant):
    vary: str = Field(
        max_length=200, description="Such as `qty=1..60` or `price=1.00..1.20:0.05`, in dollars"
    )


class Take(Schema):
    who: str
    source: Literal["customer", "member", "away", "legs"]
    price: int
    qty: int


class Outcome(Schema):
    filled: int = Field(description="Here and on other exchanges")
    cancelled: int
    open: int
    rejected: int
    filled_away: int
    status: str
    rule: str
    shares: dict[str, int]
    fills: list[Take]


class Lapse(Schema):
    number: int
    line: str
    refused_now: bool = Field(description="If false, it was refused and would not have been")
    text: str
    rule: str


class BothSides(Schema):
    changed: str
    was: Outcome
    would_be: Outcome
    lapses: list[Lapse] = Field(description="Later commands that only one side refuses")
    more_lapses: int
    replayed_to: int | None = Field(description=_REPLAYED_TO)


class SweepRow(Outcome):
    value: int
    label: str


class BoundaryReason(Schema):
    value: int
    previous: int
    name: str
    rules: list[str]
    begins: list[str]
    ends: list[str]


class Swept(Schema):
    vary: str
    rows: list[SweepRow]
    boundaries: list[int] = Field(description="The first value of each new behaviour")
    reasons: list[BoundaryReason]
    replayed_to: int | None = Field(description=_REPLAYED_TO)


@router.post("/rooms/{room}/orders/{id}/whatif", response={200: BothSides} | PROBLEMS)
def what_if(request: HttpRequest, room: str, id: str, body: Variant) -> Data:
    """What became of an order, and what would have. It needs X-ray, and changes nothing.

    Later commands are replayed as they were sent, so the bots do not react.
    """
    return answer(request, _sides, *_asked(request, room, id, body, ""))


@router.post("/rooms/{room}/orders/{id}/sweep", response={200: Swept} | PROBLEMS)
def sweep(request: HttpRequest, room: str, id: str, body: Sweeping) -> Data:
    """An order's outcome at each value of its size, its price or a parameter. It needs X-ray."""
    return answer(request, _sweep, *_asked(request, room, id, body, body.vary))


def _asked(
    request: HttpRequest, room: str, order: str, body: Variant, vary: str
) -> tuple[Case, Question]:
    require(seat := seat_in(request, room), xray=True)
    case = client.ask(seat, find_case, order, body.at)
    for name, value in body.settings.items():
        if name not in PARAMETERS:
            raise BadInput(f"settings: there is no parameter called {shown(name)}.")
        if abs(value) > MOST_CENTS:
            raise BadInput(f"settings: {name} is too large.")
    sent = terms_of(case.command)
    if body.side and not sent.side:
        raise BadInput("side: a response is always on the other side from what it answers.")
    given = body.model_dump(include={"side", "qty", "price", "capacity"}, exclude_none=True)
    if isinstance(body.price, int):
        given["price"] = dollars(body.price)
    if body.instructions is not None:
        given["instructions"] = tuple(body.instructions)
    before = None if body.before is None else tuple(body.before)
    change = Change(replace(sent, **given), body.settings, before=before)
    return case, Question(change, vary, FAR if body.far else QUICK)


def _sides(progress: Progress, case: Case, question: Question) -> Data:
    moment = case.narrow_moment(question.depth)
    sides = both_sides(moment, question.change, budget=question.depth.followed, progress=progress)
    return {
        "changed": described(moment, question.change),
        "was": outcome_data(sides.was),
        "would_be": outcome_data(sides.would_be),
        "lapses": [asdict(lapse) for lapse in sides.lapses],
        "more_lapses": sides.more_lapses,
        "replayed_to": sides.cut_short.number if sides.cut_short else None,
    }


def _sweep(progress: Progress, case: Case, question: Question) -> Data:
    return sweep_data(swept(progress, case, case.narrow_moment(question.depth), question))
