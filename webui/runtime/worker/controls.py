"""What an instructor does to a live room by hand: stage a situation, and step the clock."""

from typing import Final

from exchange.bots import CannotStage
from webui.errors import BadInput, Forbidden
from webui.runtime.messages import Person
from webui.runtime.worker.live import LiveRoom

# A bot's turn may come to nothing, so a step takes up to this many to show something.
_TURNS_IN_A_STEP: Final = 20


def stage(live: LiveRoom, person: Person | None, name: str, series: str) -> str:
    """Starts a situation. With no name it ends the one playing, or else closes its card."""
    if person and person.role != "instructor":
        raise Forbidden("Only an instructor can do that in this room.")
    live.check_open()
    live.end_interrupted_situation()
    live.catch_up()
    if not name and not live.bots.showing:
        live.narrator.close()
    try:
        series = live.bots.stage(name, series)
    except CannotStage as error:
        raise BadInput(str(error)) from None
    # A paused clock would never get to the first step, or to tidying up after the last.
    if live.bots.showing:
        live.advance_to(live.market.now)
        if live.settings.paused and (showing := live.bots.showing) and not showing.captions:
            step_to_caption(live)
        live.update_rate(caught_up=True)
    return series


def step_to_caption(live: LiveRoom) -> None:
    """Moves the clock to a situation's next caption, or to its end."""
    live.check_open()
    live.update_rate()
    if (showing := live.bots.showing) is None:
        raise BadInput("No situation is playing.")
    said, live.stuck = len(showing.captions), False
    while live.bots.showing is showing and len(showing.captions) == said and not live.stuck:
        if (due := live.next_due()) is None:
            break
        live.advance_to(due)
    live.clock.set(live.market.now, live.clock.rate)


def step(live: LiveRoom) -> None:
    """Moves the clock to the next timer or bot action that shows something."""
    live.check_open()
    live.update_rate()
    seq, narrated, live.stuck = live.timeline.seq, live.narrator.revision, False
    if live.next_due() is None:
        raise BadInput("No timer is running and the bots are off, so there is no next step.")
    if situation := live.bots.situation:
        _pass_bots_turns(live, min(situation.due, live.market.timers.next_due or situation.due))
        seq = live.timeline.seq
    for _ in range(_TURNS_IN_A_STEP):
        if (due := live.next_due()) is None:
            break
        live.advance_to(due)
        entries = live.timeline.session.history.entries(seq)
        shown = live.narrator.revision != narrated or any(entry.events for entry in entries)
        if shown and due != live.bots.next_due:
            break
    live.clock.set(live.market.now, live.clock.rate)


def _pass_bots_turns(live: LiveRoom, until: int) -> None:
    """Someone who steps through a situation wants its steps, and not each of the other bots'."""
    while not live.stuck and (due := live.next_due()) is not None and due < until:
        live.advance_to(due)
