"""`{% chip rule_id %}`, `{% chip rule_id basis=True %}` and `{% basis_badge "F" %}`."""

from django import template
from django.utils.safestring import SafeString

from webui.rulebook import chips

register = template.Library()
register.simple_tag(chips.basis_badge)


@register.simple_tag
def chip(rule_id: str, basis: bool = False) -> SafeString:
    return chips.chip(rule_id, basis)
