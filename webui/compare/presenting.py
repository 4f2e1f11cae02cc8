"""A comparison as a page, or as a file to take home."""

from itertools import takewhile

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from msgspec.structs import replace

from exchange.compare import Comparison
from webui.base import take_home
from webui.compare.rechecking import Contradiction


def page(
    request: HttpRequest, result: Comparison, contradiction: Contradiction | None, **context: object
) -> HttpResponse:
    context |= _context(result, contradiction) | {"take_home_url": f"{request.path}take-home/"}
    return render(request, "compare/result.html", context)


def file(
    result: Comparison, contradiction: Contradiction | None, scenario: str, **context: object
) -> HttpResponse:
    """The last rows give way, if they must, to keep the file small."""
    title = str(context["title"])
    while True:
        made = take_home.document(
            title,
            "compare/file.html",
            context | _context(result, contradiction),
            styles=("compare/compare.css",),
            scenario=scenario,
        )
        if take_home.fits(made) or not result.rows:
            return take_home.download(made, f"comparison {title}")
        kept = len(result.rows) * 2 // 3
        dropped = sum(1 + row.passed_over for row in result.rows[kept:])
        result = replace(result, rows=result.rows[:kept], passed_over=result.passed_over + dropped)


def _context(result: Comparison, contradiction: Contradiction | None) -> dict[str, object]:
    # The row before the first difference is open too, to show the book that both sides began with.
    alike = [row.number for row in takewhile(lambda row: not row.differs, result.rows)]
    return {
        "result": result,
        "contradiction": contradiction,
        "unshown": result.differing - sum(row.differs for row in result.rows),
        "unfolded": [*alike[-1:], contradiction and contradiction.line],
    }
