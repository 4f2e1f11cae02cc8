from exchange.model.events import Event
from exchange.model.reasons import Reason

PUBLIC: dict[Reason, tuple[str, ...]] = {}


def visible(event: Event, member: str) -> Event | None:
    return event if member and event.member == member else None
