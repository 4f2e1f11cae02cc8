"""The card of a staged situation: its caption at the moment shown, and the presenter's controls."""

from typing import Final, NamedTuple

from exchange.bots import SITUATIONS
from exchange.bots.narration import Narration, Wording
from exchange.bots.staging import Setting
from exchange.model.clock import time_of_day
from exchange.model.parameters import PARAMETERS
from exchange.model.prices import dollars
from webui.classroom.lesson_plan import LESSON_OF
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer

_SETTING_UP: Final = Wording("Setting up.", "")
_INTERRUPTED: Final = Wording(
    "This situation was interrupted, as by a restart. Whatever it had halted, switched off or "
    "changed has been put back.",
    "",
)


class SettingRow(NamedTuple):
    name: str
    title: str
    value: str
    scope: str
    hint: str


@panel("situation", "classroom/situation.html", ticking=True)
def situation(scene: Scene, viewer: Viewer) -> dict[str, object]:
    if (narration := scene.narration) is None:
        return {}
    played = SITUATIONS[narration.name]
    said = [each for each in narration.captions if each.seq <= scene.seq]
    later = narration.captions[len(said) :]
    outcome = narration.outcome if scene.live else ""
    caption = said[-1] if said and outcome != "interrupted" else None
    if caption:
        wording = caption.xray if viewer.xray else caption.public
    else:
        wording = _INTERRUPTED if outcome == "interrupted" else _SETTING_UP
    changed = caption and caption.outdated_by is not None and caption.outdated_by <= scene.seq
    past = scene.live and narration.is_past(scene.now, scene.state.speed)
    dated = caption if changed or past else None
    earlier = said if dated or not caption else said[:-1]
    instructs = viewer.role == "instructor" and not scene.state.archived
    return {
        "key": f"{scene.state.resets}-{narration.began}",
        "set_up": narration.captions[0].seq if said else scene.seq,
        "name": narration.name,
        "title": played.title,
        "story": played.panel,
        "series": narration.series,
        "option_class": narration.option_class,
        "strategy": narration.strategy,
        "live": scene.live,
        "outcome": outcome,
        "number": len(said),
        "text": wording.text,
        "rule": wording.rule,
        "repealed": played.not_in_force is not None,
        "last": bool(caption and caption.last),
        "rungs": " ".join(map(dollars, narration.prices_in(wording))),
        "look": "" if dated else wording.look,
        "then": "" if outcome else wording.then,
        "dated": time_of_day(dated.at) if dated else "",
        "back": earlier[-1].seq if earlier else None,
        "forward": later[0].seq if later else None,
        "order": said[-1].order if said and viewer.xray else "",
        "lesson": LESSON_OF[narration.name],
        "setting": played.setting and _setting_row(scene, narration, played.setting),
        "instructs": instructs,
        "paused": scene.state.paused,
    }


def _setting_row(scene: Scene, narration: Narration, setting: Setting) -> SettingRow:
    """A change is made for the class, unless the series has a value that would outrank it."""
    parameter, name = PARAMETERS[setting.parameter], narration.option_class
    category = scene.market.classes[name].category
    value, scope = scene.market.settings.in_force(parameter.name, category, name, narration.series)
    scope = scope if scope == narration.series else name
    return SettingRow(parameter.name, parameter.title, parameter.show(value), scope, setting.hint)
