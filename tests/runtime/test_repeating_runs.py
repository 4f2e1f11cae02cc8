"""A reset room repeats its bots, unless the instructor asks for a new seed."""

from types import SimpleNamespace

from exchange.bots import HOME_SERIES, seeded_market
from webui.runtime.messages import Person, Watch
from webui.runtime.storage import loading
from webui.runtime.storage.journal import journal_lines
from webui.runtime.web.client import step
from webui.runtime.worker import controls
from webui.runtime.worker.live import LiveRoom
from webui.runtime.worker.notices import FaultNotice


def stepped(room):
    for _ in range(40):
        step(room)
    return journal_lines(room.id)[room.start :]


def test_the_same_steps_give_the_same_commands_until_a_new_seed(make_room, client_of):
    seat = make_room(seeded_market(), mood="calm")
    desk, reset = client_of(seat), f"/rooms/{seat.room_id}/reset/"
    first = stepped(seat.room)
    assert any(line.startswith("order") for line in first)
    desk.post(reset)
    assert stepped(seat.room) == first
    desk.post(reset, {"reseed": "on"})
    second = stepped(seat.room)
    assert second != first
    desk.post(reset)
    assert stepped(seat.room) == second


def test_steps_do_not_depend_on_what_people_are_looking_at(make_room):
    room = make_room(seeded_market(), mood="calm").room_id
    settings, _ = loading.read_room(room)
    runs = []
    for elsewhere in (False, True):
        live = LiveRoom(room, loading.open_timeline(room), settings, FaultNotice())
        live.apply_settings(settings, {1: Person(1, "Ann", "observer", "")})
        series = list(live.market.books)[-1] if elsewhere else HOME_SERIES
        live.update_watchers([SimpleNamespace(seat=1, watch=Watch(series=series))])
        for _ in range(40):
            controls.step(live)
        runs.append(list(live.timeline.lines))
    assert runs[0] == runs[1]
