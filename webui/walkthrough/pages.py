"""A built walkthrough as a page of the site, or as a file."""

from collections.abc import Sequence
from typing import Final

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from exchange.walkthrough import Walkthrough
from webui.base.take_home import document

STYLES: Final = ("walkthrough/pictures.css", "walkthrough/steps.css")
SCRIPTS: Final = ("walkthrough/steps.js",)


def page(
    request: HttpRequest,
    walkthrough: Walkthrough,
    *,
    links: Sequence[tuple[str, str]] = (),
    note: str = "",
    take_home: str = "",
    around_url: str = "",
) -> HttpResponse:
    """`links` are labels with their URLs. `around_url` ends where a command's number goes."""
    links = [*links, *([("Take home", take_home)] if take_home else [])]
    context = {"walkthrough": walkthrough, "links": links, "note": note, "around_url": around_url}
    return render(request, "walkthrough/page.html", context)


def file(walkthrough: Walkthrough, scenario: str = "", note: str = "") -> str:
    context = {"walkthrough": walkthrough, "note": note}
    return document(
        walkthrough.title,
        "walkthrough/steps.html",
        context,
        styles=STYLES,
        scripts=SCRIPTS,
        scenario=scenario,
    )
