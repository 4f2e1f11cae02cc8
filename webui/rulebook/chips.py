"""The small link to a rule that follows every outcome."""

from functools import lru_cache

from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString

from exchange.model.catalogue import BASES, RULES
from exchange.model.terms import Basis


def basis_badge(basis: Basis) -> SafeString:
    """The badge that says whether a statement is from a filing, published or assumed."""
    tone = {"F": "good", "P": "", "A": "warn"}[basis]
    return format_html('<span class="badge basis {}">{}</span>', tone, BASES[basis])


@lru_cache(maxsize=1024)
def chip(rule_id: str, basis: bool = False) -> SafeString:
    """A link to a rule's page. Empty for an id that has none, such as housekeeping."""
    rule = RULES.get(rule_id)
    if rule is None:
        return SafeString()
    link = format_html(
        '<a class="rule-chip" href="{}" title="{}">{}</a>',
        reverse("rulebook:rule", args=[rule.id]),
        rule.title,
        rule.id,
    )
    if old := rule.formerly:
        # One chip serves every room, so the page's own filings decide whether this shows.
        html = '{}<span class="formerly" data-filing="{}" title="{}"> formerly {}</span>'
        link = format_html(html, link, old.filing, old.text, old.number)
    return format_html("{} {}", link, basis_badge(rule.basis)) if basis else link
