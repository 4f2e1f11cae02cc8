"""Middleware for every request: the size limit, the content security policy, and refusals."""

import json
import logging
from collections.abc import Callable

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.views import defaults

from webui import limits
from webui.errors import Forbidden, OverLimit, Refusal, RoomOpening
from webui.rooms import large_forms

log = logging.getLogger(__name__)

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)
_API = "/api/v1/"
_HEADINGS = {403: "Not allowed", 404: "Not found", 429: "Past a limit", 503: "The engine is away"}


class GuardMiddleware:
    """Refuses oversized requests, adds the policy header, and turns a `Refusal` into a response."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        length = request.META.get("CONTENT_LENGTH", "")
        if length.isdecimal() and int(length) > limits.REQUEST_BYTES:
            response: HttpResponseBase = too_large(request.path)
        else:
            response = self._get_response(request)
        if response.status_code >= 400 and request.path.startswith(_API):
            _as_api_error(request, response)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    def process_view(self, request: HttpRequest, *_: object) -> None:
        large_forms.read_if_large(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, OperationalError | InterfaceError):
            log.error("The database failed during %s: %s", request.path, error)
            # Not a page, which would need the database too.
            message = "The database is not answering. Try again in a moment."
            return plain_refusal(request.path, message, 503)
        return refuse(request, error) if isinstance(error, Refusal) else None


def _as_api_error(request: HttpRequest, response: HttpResponseBase) -> None:
    """Gives the API's form to an error that was made before or outside its own handlers."""
    status = response.status_code
    if "json" in response.get("Content-Type", "") or not isinstance(response, HttpResponse):
        return
    if status == 404:
        detail = f"The API has no {request.path}. Its paths are listed at /api/reference/."
    elif status == 405:
        detail = f"This path takes {response['Allow']}, not {request.method}."
    elif status == 500:
        detail = "That failed through a fault in the sandbox, and may or may not have been done."
    else:
        detail = f"{response.reason_phrase}. Check the request's host, headers and size."
    response.content = json.dumps({"detail": detail})
    response["Content-Type"] = "application/json; charset=utf-8"
    response["Content-Length"] = len(response.content)


def refuse(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    """The response for a refusal: a page for a navigating browser, plain text for a script."""
    if "text/html" in request.headers.get("Accept", "") and "HX-Request" not in request.headers:
        opening = isinstance(refusal, RoomOpening)
        heading = "Opening the room" if opening else _HEADINGS.get(refusal.status, "Not done")
        context = {"heading": heading, "message": str(refusal)}
        page = render(request, "rooms/refusal.html", context, status=refusal.status)
        if opening and request.method == "GET":
            page["Refresh"] = "2"
        return page
    return plain_refusal(request.path, str(refusal), refusal.status)


def plain_refusal(path: str, message: str, status: int) -> HttpResponse:
    """A refusal that is not a page: in the API's form under its path, and elsewhere as text."""
    if path.startswith("/api/"):
        return JsonResponse({"detail": message}, status=status)
    return HttpResponse(message, "text/plain; charset=utf-8", status)


def too_large(path: str) -> HttpResponse:
    message = (
        f"That is too large. The limit is {limits.UPLOAD_BYTES // 2**20} MB for a file, "
        f"and {limits.REQUEST_BYTES // 2**20} MB for a whole request."
    )
    return plain_refusal(path, message, 413)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Names the limit, where Django refuses to read a request for passing one."""
    if isinstance(exception, RequestDataTooBig):
        return too_large(request.path)
    if isinstance(exception, TooManyFilesSent):
        message = f"That is too many files. The limit is {limits.FILES_PER_REQUEST:,} at once."
    elif isinstance(exception, TooManyFieldsSent):
        message = f"That is too many fields. The limit is {limits.FIELDS_PER_REQUEST:,} at once."
    elif request.path.startswith("/api/"):
        return plain_refusal(request.path, "The request or its host name is not valid.", 400)
    else:
        return defaults.bad_request(request, exception)
    return refuse(request, OverLimit(message))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = "That form is out of date, or came from another site. Reload the page and try again."
    return refuse(request, Forbidden(message))
