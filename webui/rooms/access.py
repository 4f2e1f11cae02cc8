"""Access checks: the signed-in user, their seat in a room, and what its role allows."""

import secrets
from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from django.contrib.auth import login
from django.contrib.auth.models import AnonymousUser, User
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponseBase

from webui import limits, throttle
from webui.errors import Forbidden, Gone
from webui.rooms.models import Seat, SeatRole, at_least

P = ParamSpec("P")
R = TypeVar("R", bound=HttpResponseBase)
View = Callable[..., HttpResponseBase]

NO_SEAT = "There is no such room, or you have no seat in it."


def seat_of(user: User | AnonymousUser, room_id: str) -> Seat | None:
    if not isinstance(user, User) or not user.is_active:
        return None
    return Seat.objects.select_related("room").filter(room_id=room_id, user=user).first()


def require(seat: Seat, role: SeatRole = "observer", *, xray: bool = False) -> None:
    """Raises `Forbidden` unless the seat has at least this role, and X-ray if that is needed."""
    if not at_least(seat.role, role):
        who = "an instructor" if role == "instructor" else "a trainee or an instructor"
        raise Forbidden(f"Only {who} can do that in this room.")
    if xray and not seat.xray:
        raise Forbidden("That would show the whole market, and the instructor has X-ray off.")


def seated(role: SeatRole = "observer", *, xray: bool = False) -> Callable[[View], View]:
    """Turns a URL's `room` into the visitor's seat there, which must have at least this role."""

    def decorate(view: View) -> View:
        @wraps(view)
        def checked(request: HttpRequest, room: str, **arguments: Any) -> HttpResponseBase:
            if not request.user.is_authenticated:
                if "HX-Request" in request.headers:
                    raise Forbidden("You are signed out. Reload the page to sign in again.")
                return redirect_to_login(request.get_full_path())
            seat = seat_of(request.user, room)
            if seat is None:
                raise Gone(NO_SEAT)
            require(seat, role, xray=xray)
            vars(request)["seat"] = seat
            return view(request, seat, **arguments)

        return checked

    return decorate


def seat_context(request: HttpRequest) -> dict[str, object]:
    """A context processor that gives templates the `seat` and `room` of a `seated` view."""
    seat = vars(request).get("seat")
    return {"seat": seat, "room": seat.room} if seat else {}


def visitor(
    view: Callable[Concatenate[HttpRequest, P], R],
) -> Callable[Concatenate[HttpRequest, P], R]:
    """A view decorator that signs an anonymous user in as a new guest, who can own rooms."""

    @wraps(view)
    def signed_in(request: HttpRequest, /, *args: P.args, **kwargs: P.kwargs) -> R:
        if not request.user.is_authenticated:
            throttle.attempt(limits.NEW_GUESTS, throttle.client_address(request))
            sign_in(request, new_guest("Guest"))
        return view(request, *args, **kwargs)

    return signed_in


def current_user(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise Forbidden("Sign in first.")
    return request.user


def new_guest(name: str) -> User:
    """An account with no password, whose `first_name` is what others see."""
    return User.objects.create_user(f"guest-{secrets.token_hex(6)}", first_name=name[:100])


def name_of(user: User) -> str:
    return (user.get_full_name() or user.username)[:100]


def sign_in(request: HttpRequest, user: User) -> None:
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")
