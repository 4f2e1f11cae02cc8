"""`{% load ui %}`: the top bar, icons, form fields and glossary terms."""

import re
from functools import cache, lru_cache

from django import template
from django.forms import BoundField
from django.templatetags.static import static
from django.utils.html import escape, format_html, format_html_join, json_script
from django.utils.safestring import SafeString

from exchange.model.catalogue import GLOSSARY
from webui.base.navigation import links

register = template.Library()

_NAME = re.compile(r"\b[A-Z0-9]{1,12}(?:-[A-Z0-9]{1,12}){1,2}\b")
_CODE = re.compile("`([^`]+)`")
_TERM = re.compile(rf"\b({'|'.join(map(re.escape, sorted(GLOSSARY, key=len, reverse=True)))})\b")
# In running text, everyday words such as "bid" and "leg" are left alone.
_JARGON = [key for key in GLOSSARY if not key.islower() or key.startswith(("legging", "flash"))]
_NAME_OR_JARGON = re.compile(
    rf"{_NAME.pattern}|\b({'|'.join(map(re.escape, sorted(_JARGON, key=len, reverse=True)))})\b"
)


@register.inclusion_tag("base/navigation.html", takes_context=True)
def navigation(context: template.Context) -> dict[str, object]:
    request = context.get("request")
    return {"links": links(request, context.get("seat")) if request else []}


@register.inclusion_tag("base/field.html")
def field(bound: BoundField) -> dict[str, object]:
    return {"field": bound}


@register.simple_tag
def icon(name: str) -> SafeString:
    return format_html(
        '<svg class="icon" aria-hidden="true"><use href="{}#{}"/></svg>',
        static("base/icons.svg"),
        name,
    )


@register.simple_tag
@lru_cache(maxsize=512)
def term(key: str, label: str = "") -> SafeString:
    """Marks a glossary term, so that its meaning shows on hover and focus."""
    if key not in GLOSSARY:
        return format_html("{}", label or key)
    return format_html(
        '<span class="term" tabindex="0" data-term="{}">{}</span>', key, label or key
    )


@register.filter
def terms(text: str) -> SafeString:
    """Plain text, with the first use of each glossary term marked as `term` does."""
    pieces = _TERM.split(text)
    marked = (
        term(piece) if index % 2 and pieces.index(piece) == index else piece
        for index, piece in enumerate(pieces)
    )
    return format_html_join("", "{}", ((piece,) for piece in marked))


@register.filter
def whole_names(text: str) -> SafeString:
    """Plain text whose hyphenated names, such as XYZ-JAN50C, do not break across lines."""
    return SafeString(_NAME.sub(r'<span class="nowrap">\g<0></span>', escape(text)))


@register.filter
def with_code(text: str) -> SafeString:
    """Plain text in which a suggested command, between backticks, is set as code."""
    return SafeString(_CODE.sub(r"<code>\1</code>", escape(text)))


@register.filter
def readable(sentence: str) -> SafeString:
    """As `whole_names`, with jargon also marked as glossary terms."""

    def marked(found: re.Match[str]) -> str:
        return term(found[1]) if found[1] else whole_names(found[0])

    return SafeString(_NAME_OR_JARGON.sub(marked, escape(sentence)))


@register.simple_tag
@cache
def glossary() -> SafeString:
    """The glossary as JSON, for `terms.js`."""
    entries = {key: {"name": t.name, "meaning": t.meaning} for key, t in GLOSSARY.items()}
    return json_script(entries, "glossary")
