"""Lets a member use an order id that another has used, where refusing it would reveal that order.

The journal holds the second order under its id with a tag. Whatever is sent to its member in the
member view has the tag removed, so that a taken id looks exactly like a free one.
"""

import re
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.crypto import salted_hmac

from exchange.history import History
from exchange.scenario.slots import CONTRA, ID_TAG
from webui.rooms.models import Seat


def _signed(member: str, text: str) -> str:
    return salted_hmac("order id", f"{member} {text}").hexdigest()[:4]


def tagged(order_id: str, member: str) -> str:
    """The id with its tag, which shows others neither the member nor that two ids share one."""
    first_half = _signed(member, order_id)
    return f"{order_id}--{first_half}{_signed(member, first_half)}"


def journalled(order_id: str, member: str, history: History) -> str:
    """The id that the journal holds for what this member calls `order_id`."""
    bare = order_id.removesuffix(CONTRA)
    own = tagged(bare, member)
    return own + order_id[len(bare) :] if history.order(own) else order_id


def as_typed(text: str, member: str) -> str:
    """The text without the tags of this member's ids."""

    def unless_own(tag: re.Match[str]) -> str:
        return "" if _signed(member, tag[1][:4]) == tag[1][4:] else tag[0]

    return ID_TAG.sub(unless_own, text)


def as_typed_middleware(
    get_response: Callable[[HttpRequest], HttpResponseBase],
) -> Callable[[HttpRequest], HttpResponseBase]:
    """Applies `as_typed` to every page, download and API answer in the member view."""

    def respond(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        if isinstance(response, HttpResponse):
            # Latin-1 keeps every byte as it is, whatever the content.
            text = response.content.decode("latin-1")
            for seat in _seats(request) if ID_TAG.search(text) else ():
                if not seat.xray:
                    text = as_typed(text, seat.member)
                    response.content = text.encode("latin-1")
        return response

    return respond


def _seats(request: HttpRequest) -> list[Seat]:
    """The request's seat or, for a page of no room such as a job's download, all of the user's."""
    if seat := vars(request).get("seat"):
        return [seat]
    return list(Seat.objects.filter(user_id=request.user.pk or 0).select_related("room"))
