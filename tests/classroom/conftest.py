import pytest

from exchange.bots import seeded_market
from tests.classroom.watching import PROJECTOR
from tests.floor.driving import at_floor
from webui.rooms.models import Room


@pytest.fixture
def floors(live_room, live_join, page_of):
    """An instructor's and a trainee's floor, in a room with bots on and X-ray off."""

    def floors(before=(), instructors=PROJECTOR, trainees=PROJECTOR, mood="calm"):
        seat = live_room(seeded_market(before), before=before, mood=mood, member="BRK")
        Room.objects.filter(pk=seat.room_id).update(xray=False, seed=16)
        viewports = ((seat, instructors), (live_join(seat.room), trainees))
        pages = [page_of(who, viewport=size, reduced_motion="reduce") for who, size in viewports]
        return [at_floor(page, series=None) for page in pages]

    return floors
