"""The class follows the instructor into a rewind, and into a branch."""

import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.floor.driving import at_floor, console, pick, rung
from webui.rooms.models import Room
from webui.runtime.web.client import configure
from webui.runtime.web.lifecycle import branch_room


def test_the_class_follows_a_rewind_and_is_brought_to_a_branch(live_room, live_join, page_of):
    seat = live_room("setup standard\nquote PMM C55 5@1.00 5@1.10")
    instructor = at_floor(page_of(seat), "C55")
    trainee = at_floor(page_of(live_join(seat, "trainee", "BRK2")), None)
    pick(trainee, "C50")
    instructor.locator("#room-menu summary").click()
    instructor.locator("#follow").check()
    console(instructor, "order b BRK buy 7 C55 1.05")
    expect(rung(trainee, "1.05")).to_contain_text("BRK 7")

    def rewind():
        instructor.locator("#rewind").click()
        instructor.get_by_label("One command back").click()
        expect(rung(trainee, "1.00")).to_have_class(re.compile("best-bid"))
        expect(trainee.locator("#following")).to_have_text("Following the instructor’s rewind")

    rewind()
    instructor.locator("#go-live").click()
    expect(trainee.locator("#connection")).to_have_text("● Live")
    rewind()
    instructor.get_by_role("button", name="Branch a room from here").click()
    expect(instructor.locator("#bring-class")).to_be_visible()
    expect(instructor.locator("#series-title")).to_have_text("C55")
    instructor.get_by_role("button", name="Bring the class").click()
    branch = Room.objects.get(branched_from=seat.room)
    expect(trainee.locator("body")).to_have_attribute("data-room", branch.pk)
    expect(trainee.locator("#series-title")).to_have_text("C55")
    expect(trainee.locator("#own-member")).to_have_text("BRK2")
    expect(instructor.locator("#bring-class")).to_have_count(0)


@pytest.fixture
def bring(client_of):
    return lambda seat: client_of(seat).post(reverse("rooms:bring-class", args=[seat.room_id]))


def test_a_class_keeps_its_code_and_its_view_there_and_back(make_room, join, bring):
    seat = make_room()
    trainee, code = join(seat, "trainee", "BRK"), seat.room.code
    configure(seat.room, xray=False)
    there = branch_room(seat, "Again")
    bring(there)
    branch = Room.objects.get(code=code)
    assert (branch, branch.xray) == (there.room, False)
    assert branch.seats.get(user=trainee.user).member == "BRK"

    late = join(there, "observer")
    bring(seat)
    home = Room.objects.get(code=code)
    assert (home, home.moved_to) == (seat.room, None)
    assert home.seats.get(user=late.user).role == "observer"


def test_a_trainee_cannot_take_the_class_to_a_branch_of_their_own(make_room, join, bring):
    seat = make_room()
    own = branch_room(join(seat, "trainee"), "Mine")
    assert bring(own).status_code == 403
    assert own.room.seats.count() == 1
