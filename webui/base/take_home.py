"""Turns a template into one HTML file that works offline, with the rules that it cites."""

import base64
import gzip
import hashlib
import html
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Final

from django.http import HttpResponse
from django.template.loader import render_to_string
from django.utils.http import content_disposition_header
from django.utils.safestring import SafeString
from django.utils.text import slugify

from exchange.model.catalogue import GLOSSARY, RULES, filing_name
from webui import folders

MOST_BYTES: Final = 1_000_000

_STATIC: Final = folders.ASSETS / "static"
_STYLES: Final = (
    *("base/theme.css", "base/layout.css", "base/components.css", "base/forms.css"),
    *("rulebook/chips.css", "base/take_home.css"),
)
# Users' text is escaped by now, so these can match only the templates' own markup.
_CHIP: Final = re.compile(r'<a class="rule-chip" href="[^"#][^"]*"([^>]*)>([^<]*)</a>')
_OUTSIDE: Final = re.compile(r'\s(?:href|src|action)="(?!#)[^"]*"')
_TERM: Final = re.compile(r'\stabindex="0" data-term="([^"]*)"')
_TAG: Final = re.compile(r"<[a-z][^>]*>")
_FONT: Final = re.compile(r'url\("\.\./([^"]+\.woff2)"\)')
_INDENT: Final = re.compile(r"(<pre\b.*?</pre>)|\n\s+", re.DOTALL)
# A longer scenario is carried compressed, and is not shown.
_READABLE_SCENARIO: Final = 150_000


def document(
    title: str,
    template: str,
    context: Mapping[str, object],
    *,
    styles: Sequence[str] = (),
    scripts: Sequence[str] = (),
    scenario: str = "",
) -> str:
    """The file. `template` is a fragment, and is given `take_home`. Scripts may import nothing.

    A scenario that would take the file past `MOST_BYTES` is left out, and the file says so.
    """
    cited: dict[str, None] = {}

    def anchored(chip: re.Match[str]) -> str:
        cited[html.unescape(chip[2])] = None
        return f'<a class="rule-chip" href="#rule-{chip[2]}"{chip[1]}>{chip[2]}</a>'

    body = _CHIP.sub(anchored, render_to_string(template, {**context, "take_home": True}))
    script = "\n".join(f"{{\n{_read(name)}}}" for name in ("base/take_home.js", *scripts))
    rules = [RULES[rule] for rule in cited if rule in RULES]
    frame = {
        "title": title,
        "body": SafeString(body),
        "rules": [(rule, rule.ended_by and filing_name(rule.ended_by)) for rule in rules],
        "style": SafeString("\n".join(map(_stylesheet, (*_STYLES, *styles)))),
        "script": SafeString(script),
    }
    if len(scenario) <= _READABLE_SCENARIO:
        carried = {"scenario": scenario}
    else:
        packed = base64.b64encode(gzip.compress(scenario.encode(), 6, mtime=0)).decode()
        carried = {"packed": packed, "lines": f"{scenario.count(chr(10)):,}"}
    whole = _framed(frame | carried)
    return whole if fits(whole) or not scenario else _framed(frame | {"too_long": True})


def fits(file: str) -> bool:
    return len(file.encode()) < MOST_BYTES


def download(file: str, name: str) -> HttpResponse:
    response = HttpResponse(file, content_type="text/html; charset=utf-8")
    filename = f"{slugify(name.replace(':', ' '))[:80] or 'page'}.html"
    response["Content-Disposition"] = content_disposition_header(True, filename) or "attachment"
    return response


def _framed(context: Mapping[str, object]) -> str:
    head = {name: context[name] for name in ("title", "style", "script")}
    digest = base64.b64encode(hashlib.sha256(str(head["script"]).encode()).digest()).decode()
    whole = render_to_string("base/take_home_main.html", context)
    main = _INDENT.sub(lambda found: found[1] or "\n", _TAG.sub(_self_contained, whole))
    return render_to_string(
        "base/take_home.html", head | {"main": SafeString(main), "digest": digest}
    )


def _self_contained(tag: re.Match[str]) -> str:
    return _TERM.sub(_meaning, _OUTSIDE.sub("", tag[0]))


def _meaning(term: re.Match[str]) -> str:
    return f' title="{html.escape(GLOSSARY[html.unescape(term[1])].meaning)}"'


@cache
def _read(name: str) -> str:
    return (_STATIC / name).read_text(encoding="utf-8")


@cache
def _stylesheet(name: str) -> str:
    def embedded(font: re.Match[str]) -> str:
        data = base64.b64encode((_STATIC / font[1]).read_bytes()).decode()
        return f'url("data:font/woff2;base64,{data}")'

    return _FONT.sub(embedded, _read(name))
