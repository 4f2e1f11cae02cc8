from exchange.explain.clauses import CLAUSES
from exchange.explain.wording import capital, fill
from exchange.model.events import Event, Explained, Share
from exchange.model.reasons import Why


def sentence(event: Event, you: str = "") -> str:
    figures = event.figures if isinstance(event, Explained) else {}
    name = f"{event.member} {event.order} {event.instrument}".strip()
    return f"{name}: {because(Why(event.reason, figures))}"


def because(why: Why) -> str:
    return capital(fill(CLAUSES.get(why.reason, why.reason.name.lower()), why.figures)) + "."


def working(share: Share) -> str:
    return share.reason.name.lower()


def is_quiet(event: Event) -> bool:
    return False
