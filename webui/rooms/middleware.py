"""Middleware for every request: the size limit, the content security policy, and refusals."""

import logging
from collections.abc import Callable

from django.db import OperationalError
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render

from webui import limits
from webui.errors import Forbidden, Refusal

log = logging.getLogger(__name__)

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)
_HEADINGS = {403: "Not allowed", 404: "Not found", 429: "Past a limit", 503: "The engine is away"}


class GuardMiddleware:
    """Refuses oversized requests, adds the policy header, and turns a `Refusal` into a response."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        length = request.META.get("CONTENT_LENGTH", "")
        if length.isdecimal() and int(length) > limits.REQUEST_BYTES:
            message = f"That is too large. The limit is {limits.UPLOAD_BYTES // 2**20} MB."
            response: HttpResponseBase = HttpResponse(message, "text/plain; charset=utf-8", 413)
        else:
            response = self._get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, OperationalError):
            log.error("The database failed during %s: %s", request.path, error)
            # Not a page, which would need the database too.
            message = "The database is not answering. Try again in a moment."
            return HttpResponse(message, "text/plain; charset=utf-8", 503)
        return refuse(request, error) if isinstance(error, Refusal) else None


def refuse(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    """The response for a refusal: a page for a navigating browser, plain text for a script."""
    if "text/html" in request.headers.get("Accept", "") and "HX-Request" not in request.headers:
        context = {"heading": _HEADINGS.get(refusal.status, "Not done"), "message": str(refusal)}
        return render(request, "rooms/refusal.html", context, status=refusal.status)
    return HttpResponse(str(refusal), "text/plain; charset=utf-8", refusal.status)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = "That form is out of date, or came from another site. Reload the page and try again."
    return refuse(request, Forbidden(message))
