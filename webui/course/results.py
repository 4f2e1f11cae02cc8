"""A class's assessments and weak topics, for its instructor."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from webui.course.models import Sitting
from webui.course.paths import PATHS
from webui.course.progress import ProgressSummary
from webui.rooms.models import Seat


class Taken(NamedTuple):
    seat: Seat
    sitting: Sitting
    path: str
    number: int  # of this person's sittings of the path, from 1
    missed: list[str]  # topics

    @property
    def result(self) -> str:
        if self.sitting.finished is None:
            return "unfinished"
        return "passed" if self.sitting.passed else "not passed"


@dataclass
class Topic:
    title: str
    asked: int = 0  # in assessments
    missed: int = 0
    first_asked: int = 0  # in lessons and drills, the first time
    first_missed: int = 0
    to_review: int = 0

    @property
    def percent_missed(self) -> int:
        return round(100 * (self.missed + self.first_missed) / (self.asked + self.first_asked))


def _marks(sitting: Sitting) -> Iterator[tuple[str, str, bool]]:
    for item, given in zip(sitting.paper, sitting.answers, strict=False):
        yield item["topic"], item["title"], given["right"]


def sittings_of(seats: Sequence[Seat]) -> list[Taken]:
    """Each person's sittings, oldest first."""
    by_user = defaultdict(list)
    for each in Sitting.objects.filter(user__in=[x.user_id for x in seats]).order_by("started"):
        by_user[each.user_id].append(each)
    return [
        Taken(
            *(seat, sitting, PATHS[sitting.path].title),
            sum(each.path == sitting.path for each in by_user[seat.user_id][: place + 1]),
            list(dict.fromkeys(title for _, title, right in _marks(sitting) if not right)),
        )
        for seat in seats
        for place, sitting in enumerate(by_user[seat.user_id])
    ]


def weak_topics(
    taken: Sequence[Taken], titles: Mapping[str, str], rows: Sequence[Sequence[ProgressSummary]]
) -> list[Topic]:
    """The topics with a miss, the weakest first. Each row has a summary for each of `titles`."""
    topics = {key: Topic(title) for key, title in titles.items()}
    for row in rows:
        for key, summary in zip(titles, row, strict=True):
            topics[key].first_asked += summary.score.answered
            topics[key].first_missed += summary.score.answered - summary.score.right
            topics[key].to_review += len(summary.to_review)
    for each in taken:
        for key, title, right in _marks(each.sitting):
            topic = topics.setdefault(key, Topic(title))
            topic.asked += 1
            topic.missed += not right
    weak = (each for each in topics.values() if each.missed or each.first_missed)
    return sorted(weak, key=lambda each: -each.percent_missed)
