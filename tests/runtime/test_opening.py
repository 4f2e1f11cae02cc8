"""While a long room is replayed, it says how far it has got, and other rooms go on."""

import threading

import pytest

from tests.runtime.helpers import added, open_orders
from webui.errors import RoomOpening
from webui.runtime.models import Snapshot
from webui.runtime.storage.timeline import Timeline
from webui.runtime.web import link
from webui.runtime.web.client import ask, configure, state_of, submit

LONG = "setup standard\n" + "wait 1s\n" * 2500


@pytest.fixture
def held_open(make_room, monkeypatch):
    """A room whose replay stops after 2,000 commands, and the event that lets it go on."""
    seat, go_on, replay = make_room(LONG), threading.Event(), Timeline.replay

    def slowly(timeline, rows, **options):
        assert not timeline.seq or go_on.wait(60)
        replay(timeline, rows, **options)

    Snapshot.objects.filter(room=seat.room).delete()
    monkeypatch.setattr(Timeline, "replay", slowly)
    monkeypatch.setattr(link, "DEADLINE_SECONDS", 2.5)
    yield seat, go_on
    go_on.set()


def test_a_command_sent_meanwhile_is_refused_and_never_takes_effect(held_open, make_room):
    seat, go_on = held_open
    with pytest.raises(RoomOpening, match=r"of its 2,\d{3} commands read, so nothing was sent"):
        submit(seat, "order early BRK buy 1 C50 1.00")
    configure(seat.room, name="Renamed meanwhile")
    assert submit(make_room(), "order other BRK buy 1 C50 1.00").order == "other"
    go_on.set()
    submit(seat, "order late BRK buy 1 C50 1.00")
    assert ask(seat, open_orders) == {"late": 1} and len(added(seat)) == 1
    assert state_of(seat).name == "Renamed meanwhile"


def test_a_page_that_needs_the_room_shows_progress_and_reloads_itself(held_open, client_of):
    seat, _ = held_open
    page = client_of(seat).get(f"/rooms/{seat.room_id}/bench/", headers={"Accept": "text/html"})
    assert (page.status_code, page["Refresh"]) == (503, "2")
    assert "Opening the room" in page.text and "commands read" in page.text
