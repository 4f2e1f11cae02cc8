"""The JSON API. It reaches a room through the same seats and rights as the pages do."""

import time
from typing import Annotated, Any, Final

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from msgspec import json
from msgspec.structs import asdict
from ninja import NinjaAPI, Query, Status
from ninja.errors import AuthenticationError, HttpError, ValidationError
from ninja.openapi.schema import OpenAPISchema
from ninja.security import HttpBearer, SessionAuth

from exchange.scenario.recording import Progress
from exchange.scenario.text import line_breaks
from webui import database
from webui.api import auctions, queries, schemas, walkthroughs, whatif
from webui.api.access import PROBLEMS, At, seat_in
from webui.api.event_schemas import event_schemas
from webui.api.models import user_of_token
from webui.api.parsing import BoundedParser
from webui.api.queries import Data
from webui.base.short_runs import run_if_short
from webui.classroom.rooms import may_delete
from webui.errors import BadInput, EngineAway, EngineFault, Forbidden, Refusal
from webui.rooms.access import current_user
from webui.rooms.models import RoomKind, Seat
from webui.runtime import jobs
from webui.runtime.messages import Watch
from webui.runtime.web import client, lifecycle

_MOST_CAUSES: Final = 10


class PersonalToken(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if user := user_of_token(token):
            request.user = user
            return user
        raise AuthenticationError


class BrowserSession(SessionAuth):
    def __call__(self, request: HttpRequest) -> object:
        # A script that forgot its token should hear that, and not that a CSRF check failed.
        return super().__call__(request) if request.user.is_authenticated else None


class Api(NinjaAPI):
    def get_openapi_schema(self, **options: Any) -> OpenAPISchema:
        document = super().get_openapi_schema(**options)
        components = document["components"]["schemas"]
        components |= event_schemas(set(components))
        return document


api = Api(
    title="ISE Rules Sandbox API",
    version="1",
    description="Prices are whole cents, and times are milliseconds on the room's own clock.",
    urls_namespace="api-v1",
    docs_url=None,
    parser=BoundedParser(),
    auth=[PersonalToken(), BrowserSession()],
)


@api.exception_handler(Refusal)
def _refused(request: HttpRequest, error: Exception | type[Exception]) -> HttpResponse:
    assert isinstance(error, Refusal)
    return api.create_response(request, {"detail": str(error)}, status=error.status)


@api.exception_handler(AuthenticationError)
def _unauthenticated(request: HttpRequest, error: Exception | type[Exception]) -> HttpResponse:
    detail = "Send the header `Authorization: Bearer TOKEN`, with a token from /api/."
    response = api.create_response(request, {"detail": detail}, status=401)
    response["WWW-Authenticate"] = "Bearer"
    return response


@api.exception_handler(HttpError)
def _unreadable(request: HttpRequest, error: Exception | type[Exception]) -> HttpResponse:
    assert isinstance(error, HttpError)
    if isinstance(cause := error.__cause__, Refusal):
        return _refused(request, cause)
    detail = f"{error}: {cause}." if isinstance(cause, ValueError) else str(error)
    return api.create_response(request, {"detail": detail}, status=error.status_code)


@api.exception_handler(ValidationError)
def _invalid(request: HttpRequest, error: Exception | type[Exception]) -> HttpResponse:
    assert isinstance(error, ValidationError)
    causes = (f"{_field(each['loc'])}: {each['msg']}." for each in error.errors[:_MOST_CAUSES])
    return _refused(request, BadInput(" ".join(causes)))


def _field(location: tuple[str | int, ...]) -> str:
    return next(part for part in reversed(location) if isinstance(part, str))


def _ask(seat: Seat, at: int | None, query: client.Query[Data], *args: object) -> Data:
    # A room reads an `at` past its last command as now, which a script would never notice.
    if at is not None:
        queries.require_command_exists(at, client.state_of(seat).seq)
    return client.ask(seat, query, *args, watch=Watch(at=at))


def _with_events(data: Data) -> HttpResponse:
    """Writes events as the feed does. Pydantic would hold up the server for a large answer."""
    return HttpResponse(json.encode(data), "application/json; charset=utf-8")


def _seat_data(seat: Seat) -> Data:
    return {
        **{name: getattr(seat.room, name) for name in ("id", "name", "before", "archived")},
        **{name: getattr(seat, name) for name in ("role", "member", "xray")},
        "url": seat.room.get_absolute_url(),
    }


def _room_data(seat: Seat) -> Data:
    return asdict(client.state_of(seat)) | _seat_data(seat)


@api.get("/rooms", response={200: list[schemas.RoomSeat]} | PROBLEMS, tags=["Rooms"])
def list_rooms(request: HttpRequest) -> list[Data]:
    """The rooms that you have a seat in, newest first."""
    seats = current_user(request).seats.select_related("room").order_by("-pk")
    return [_seat_data(seat) for seat in seats]


@api.post("/rooms", response={201: schemas.RoomNow} | PROBLEMS, tags=["Rooms"])
def make_room(request: HttpRequest, body: schemas.NewRoom) -> Status[Data]:
    """Makes a room from a scenario, with you as its instructor."""
    user = current_user(request)
    if body.shared and not user.is_staff:
        raise Forbidden("Only an instructor's account can make a shared room.")
    made = run_if_short(request, line_breaks(body.scenario), _create_room, user, body)
    if made is None:
        job = jobs.start_job(user, f"Making {body.name}", _create_room, user, body)
        while jobs.find_job(user, job.id).state in ("waiting", "running"):
            database.release()
            time.sleep(0.2)
        if error := jobs.find_job(user, job.id).error:
            raise EngineFault(f"{error} Your list of rooms shows whether this one was made.")
        made = jobs.job_result(user, job.id)
    if isinstance(made, Refusal):
        raise made
    return Status(201, made)


def _create_room(progress: Progress, user: User, body: schemas.NewRoom) -> Data | Refusal:
    """The new room's data. A refusal is returned, since a job would keep only its text."""
    kind: RoomKind = "shared" if body.shared else "practice"
    try:
        timeline = lifecycle.run_script(body.scenario, body.before, progress)
        seat = lifecycle.store_room(
            user, body.name, timeline, kind=kind, mood=body.mood, paused=body.paused
        )
    except Refusal as refusal:
        return refusal
    # The worker is not asked: the room exists whether or not the worker answers.
    clock = {
        name: getattr(seat.room, name) for name in ("resets", "paused", "speed", "slow", "mood")
    }
    start = {"seq": timeline.seq, "now": timeline.session.market.now, "notices": []}
    return clock | start | _seat_data(seat)


@api.get("/rooms/{room}", response={200: schemas.RoomNow} | PROBLEMS, tags=["Rooms"])
def read_room(request: HttpRequest, room: str) -> Data:
    """Your seat, and the room's clock."""
    return _room_data(seat_in(request, room))


@api.patch("/rooms/{room}", response={200: schemas.RoomNow} | PROBLEMS, tags=["Rooms"])
def control_room(request: HttpRequest, room: str, body: schemas.Controls) -> Data:
    """Changes the clock, the bots or X-ray. For instructors."""
    seat = seat_in(request, room, "instructor")
    if changes := body.model_dump(exclude_none=True):
        client.configure(seat.room, **changes)
    try:
        return _room_data(seat)
    except EngineAway:
        raise EngineAway(client.SAVED_FOR_LATER) from None


@api.delete("/rooms/{room}", response={204: None} | PROBLEMS, tags=["Rooms"])
def delete_room(request: HttpRequest, room: str) -> Status[None]:
    """Deletes the room and its history."""
    if not may_delete(seat := seat_in(request, room, "instructor")):
        raise Forbidden("Only the room's owner, or an instructor's account, can delete it.")
    lifecycle.delete_room(seat.room)
    return Status(204, None)


@api.post("/rooms/{room}/commands", response={200: schemas.Receipt} | PROBLEMS, tags=["Trading"])
def send_commands(request: HttpRequest, room: str, body: schemas.Submission) -> HttpResponse:
    """Runs lines of the scenario language, and answers once they are in the journal.

    A refusal by the exchange is an ordinary answer, with `rejected` set. After a 503 or a lost
    answer, send the same `client_id` again.
    """
    seat = seat_in(request, room)
    receipt = client.submit(seat, body.text, body.client_id)
    events = queries.visible_events(receipt.events, None if seat.xray else seat.member, sent=True)
    data = {
        **{name: getattr(receipt, name) for name in ("seq", "repeated", "lines")},
        "rejected": queries.first_rejection(events),
        "events": events,
        "checks": [asdict(check) | {"met": not check.failure} for check in receipt.checks],
    }
    return _with_events(data)


@api.get("/rooms/{room}/orders/{id}", response={200: schemas.Order} | PROBLEMS, tags=["Trading"])
def read_order(request: HttpRequest, room: str, id: str, at: At = None) -> Data:
    """An order's status and fills."""
    return _ask(seat_in(request, room), at, queries.order, id.lower())


@api.get("/rooms/{room}/market", response={200: schemas.Market} | PROBLEMS, tags=["Market"])
def read_market(request: HttpRequest, room: str, at: At = None) -> Data:
    """The classes, series, strategies and members."""
    return _ask(seat_in(request, room), at, queries.market)


@api.get("/rooms/{room}/auctions", response={200: schemas.Running} | PROBLEMS, tags=["Market"])
def read_auctions(request: HttpRequest, room: str, at: At = None) -> Data:
    """The auctions and exposures, on series and strategies, and the rotations under way."""
    return _ask(seat_in(request, room), at, auctions.running)


@api.get("/rooms/{room}/books/{name}", response={200: schemas.Book} | PROBLEMS, tags=["Market"])
def read_book(
    request: HttpRequest,
    room: str,
    name: str,
    at: At = None,
    depth: Annotated[int, Query(ge=1, le=100)] = 20,
) -> Data:
    """The book of a series or a strategy."""
    return _ask(seat_in(request, room), at, queries.book, name.upper(), depth)


@api.get("/rooms/{room}/events", response={200: schemas.Page} | PROBLEMS, tags=["Market"])
def read_events(
    request: HttpRequest,
    room: str,
    after: Annotated[int, Query(ge=0, description="A command's sequence number")] = 0,
    limit: Annotated[int, Query(ge=1, le=1000, description="The most commands to cover")] = 200,
) -> HttpResponse:
    """The events of each command after this one. The websocket `/rooms/{room}/feed` pushes them."""
    return _with_events(client.ask(seat_in(request, room), queries.page, after, limit))


api.add_router("", walkthroughs.router)
api.add_router("", whatif.router)
