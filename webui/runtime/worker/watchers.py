"""Who is watching a room, and what they have on screen."""

from dataclasses import dataclass, field
from typing import Self

from webui.runtime.messages import Presence
from webui.runtime.storage.loading import People
from webui.runtime.storage.timeline import Timeline
from webui.runtime.worker.subscriptions import Subscriptions


@dataclass(slots=True, eq=False)
class Watchers:
    """The seats that are online, and the members and series that they have on screen."""

    online: set[int] = field(default_factory=set)
    members: set[str] = field(default_factory=set)
    series: set[str] = field(default_factory=set)
    rewound_to: int | None = None  # by an instructor

    @classmethod
    def of(cls, subscriptions: Subscriptions, people: People, seq: int) -> Self:
        watchers = cls()
        for each in subscriptions:
            if person := people.get(each.seat):
                watchers.online.add(person.seat)
                watchers.series.add(each.watch.series)
                if person.role == "instructor" and each.watch.at is not None:
                    watchers.rewound_to = min(max(each.watch.at, 0), seq)
                if person.role != "observer":
                    chosen = each.watch.member.upper() if person.role == "instructor" else ""
                    watchers.members.add(chosen or person.member)
        return watchers

    def presence(self, seat: int, timeline: Timeline) -> Presence:
        online = seat in self.online
        if seq := timeline.last_sent.get(seat):
            return Presence(online, timeline.lines[seq - 1], timeline.time_of(seq))
        return Presence(online)
