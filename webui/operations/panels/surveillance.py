"""Violations, and the continuous quoting report."""

from exchange.model.prices import percentage
from exchange.rules.office import quoting
from exchange.state.market import Market
from webui.operations.panels.common import duration_text, log_lines, may_see, office_panel, sees_all
from webui.runtime.scene import Scene, Viewer


@office_panel("violations")
def violations(scene: Scene, viewer: Viewer) -> dict[str, object]:
    member = viewer.option("office-member") if viewer.role == "instructor" else ""
    if not sees_all(viewer) and not (member := viewer.member):
        return {"lines": []}
    found = (logged.event for logged in scene.history.violations(member, newest_first=True))
    return {"lines": log_lines(scene.market, viewer, found)}


def _no_duty(market: Market, record: quoting.QuotingRecord) -> str:
    """Why a CMM has no duty in the class, if it has none."""
    member, books = market.members[record.member], market.books_of(record.option_class)
    if member.role != "cmm":
        return ""
    if member.risk[record.option_class].quoted_on != market.date:
        return "it has not quoted this class today"
    return (
        "every series has nine months to run"
        if books and all(map(market.is_long_term, books))
        else ""
    )


@office_panel("quoting", ticking=True)
def report(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market = scene.market
    makers = [each for each in market.members.values() if each.risk and may_see(viewer, each.name)]
    unused = {x.name for x in makers if not any(risk.quoted_on for risk in x.risk.values())}
    rows = [
        {
            "member": each.member,
            "role": market.members[each.member].role.upper(),
            "class": each.option_class,
            "share": "" if each.share is None else percentage(each.share),
            "threshold": percentage(each.threshold),
            "short": each.short,
            "no_duty": _no_duty(market, each),
            "unused": each.member in unused,
            "times": [duration_text(ms) for ms in (each.quoted, each.required, each.excused)],
        }
        for each in quoting.report(market, makers)
    ]
    return {"rows": sorted(rows, key=lambda row: bool(row["unused"]))}
