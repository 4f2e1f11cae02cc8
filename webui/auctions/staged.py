"""Which cards are shown while a situation has the floor."""

from exchange.bots.members import is_bot
from exchange.bots.narration import Narration
from webui.runtime.scene import Scene, Viewer


def is_its_own(narration: Narration, instrument: str, seq: int) -> bool:
    """Whether what ended at command `seq` is part of the story, and not of its set-up."""
    told = bool(narration.captions) and seq > narration.captions[0].seq
    return told and instrument in narration.instruments


def is_distraction(narration: Narration | None, instrument: str, member: str) -> bool:
    """Whether an auction is only the bots' business, elsewhere. A person's is always shown."""
    return narration is not None and is_bot(member) and instrument not in narration.instruments


def waits_for(scene: Scene, viewer: Viewer) -> str:
    """The buttons with which this viewer moves a paused clock on."""
    if viewer.role != "instructor":
        return ""
    return "Next" if scene.narration and not scene.narration.outcome else "Step or Run"
