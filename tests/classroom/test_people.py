"""Joining, coming back, seats and invitations."""

import re
from datetime import timedelta

import pytest
from django.utils import timezone

from webui import limits
from webui.errors import Forbidden, Gone
from webui.runtime.web.client import submit

PASSWORD = {"password": "a long enough phrase", "again": "a long enough phrase"}


def joined(client, room, name="Trainee 1", role="trainee", code=None):
    fields = {"code": code or room.code, "name": name, "role": role}
    return client.post("/join/", fields, follow=True)


def path_in(page, start):
    return re.search(rf'value="http://[^/"]+(/{start}/[^"]+)"', page)[1]


def test_a_trainee_gets_a_member_and_an_observer_none(make_room, client_of):
    room = make_room().room
    assert "You trade as T1" in joined(client_of(None), room).text
    joined(client_of(None), room, "Observer 1", "observer")
    trainee, observer = room.seats.exclude(role="instructor").order_by("pk")
    assert not submit(trainee, "order b1 T1 buy 1 C50 1.00").rejected
    assert (observer.role, observer.member) == ("observer", "")


@pytest.mark.parametrize(
    "typed", ["{lower}", " {a} {b} ", "{a}-{b}", "http://office.test/join/{a}{b}/"]
)
def test_a_code_may_be_typed_any_way(make_room, client_of, typed):
    room = make_room().room
    code = typed.format(lower=room.code.lower(), a=room.code[:3], b=room.code[3:])
    assert joined(client_of(None), room, code=code).context["room"] == room


def test_joining_refuses_with_a_cause_and_keeps_the_name(make_room, join, client_of):
    room = join(make_room()).room
    assert "has that name" in joined(client_of(None), room, "trainee  1").text
    assert "Select a valid choice" in joined(client_of(None), room, "X", "instructor").text
    assert "This field is required" in joined(client_of(None), room, "\u00a0").text
    page = joined(client_of(None), room, "Trainee 9", code="WRONG").text
    assert "No class has that code" in page and 'value="Trainee 9"' in page
    assert room.seats.count() == 2


def test_wrong_codes_are_limited(make_room, client_of):
    room, client = make_room().room, client_of(None)
    for _ in range(limits.JOIN_ATTEMPTS.most):
        client.get("/join/WRONG/")
    assert "Too many wrong join codes" in joined(client, room).text


def test_a_replaced_code_stops_newcomers_only(make_room, join, client_of):
    instructor = make_room()
    trainee, old = join(instructor), instructor.room.code
    client_of(instructor).post(f"/rooms/{instructor.room_id}/class/code/")
    assert "No class has that code" in client_of(None).get(f"/join/{old}/").text
    instructor.room.refresh_from_db()
    again = client_of(trainee).get(f"/join/{instructor.room.code}/")
    assert again.url == instructor.room.get_absolute_url()


def test_a_personal_link_leads_back_until_it_is_replaced(make_room, join, client_of):
    trainee = join(make_room())
    floor, here, there = trainee.room.get_absolute_url(), client_of(trainee), client_of(None)
    link = path_in(here.get("/account/").text, "back")
    assert "Continue as Trainee 1" in there.get(link).text
    assert there.get(floor).status_code == 302
    assert there.post(link[:-2] + "x/").status_code == 404
    there.post(link)
    assert there.get(floor).status_code == 200
    here.post("/account/link/")
    assert client_of(None).post(link).status_code == 404


def test_a_password_leads_back(make_room, join, client_of):
    instructor = make_room()
    trainee = join(instructor)
    here, name = client_of(trainee), f"trainee-{trainee.pk}"
    for fields, cause in [
        ({"username": instructor.user.username.upper()}, "Someone else has that user name"),
        ({"password": "short", "again": "short"}, "too short"),
        ({"again": "another phrase"}, "The two passwords differ"),
    ]:
        assert cause in here.post("/account/", {"username": name, **PASSWORD, **fields}).text
    here.post("/account/", {"username": name, **PASSWORD})
    there = client_of(None)
    there.post("/sign-in/", {"username": name, **PASSWORD})
    for client in (here, there):
        assert client.get(trainee.room.get_absolute_url()).status_code == 200


def test_changing_and_removing_a_seat(make_room, join, client_of):
    instructor = make_room()
    trainee, desk = join(instructor), client_of(instructor)
    at = f"/rooms/{instructor.room_id}/class/seats/{trainee.pk}/"

    desk.post(at, {"name": "Trainee 1", "role": "trainee", "member": "MM1"})
    assert not submit(trainee, "quote MM1 C50 1@1.00 1@1.10").rejected
    assert "valid choice" in desk.post(at, {"name": "A", "role": "trainee", "member": "NO"}).text
    desk.post(at, {"name": "Trainee 1", "role": "observer", "member": "MM1"})
    with pytest.raises(Forbidden):
        submit(trainee, "quote MM1 C50 - -")
    desk.post(at, {"name": "Trainee 1", "role": "trainee", "member": "+"})
    assert not submit(trainee, "order b1 T2 buy 1 C50 0.90").rejected
    desk.post(f"{at}remove/")
    with pytest.raises(Gone):
        submit(trainee, "cancel b1")


def test_the_owners_seat_and_other_rooms_seats_are_out_of_reach(make_room, join, client_of):
    owner = make_room()
    helper, seats = client_of(join(owner, "instructor")), f"/rooms/{owner.room_id}/class/seats/"
    assert helper.post(f"{seats}{owner.pk}/remove/").status_code == 403
    assert helper.post(f"{seats}{join(make_room()).pk}/remove/").status_code == 404
    assert helper.post(f"/rooms/{owner.room_id}/class/invite/").status_code == 403


@pytest.fixture
def invited(make_room, client_of):
    instructor = make_room()
    page = client_of(instructor).post(f"/rooms/{instructor.room_id}/class/invite/", follow=True)
    return instructor, path_in(page.text, "invitations")


def test_an_invitation_makes_one_instructor(invited, client_of):
    instructor, link = invited
    assert "your own invitation" in client_of(instructor).post(link, {"name": "Me"}).text
    assert client_of(None).post(link[:-2] + "x/", {"name": "X"}).status_code == 404
    client_of(None).post(link, {"name": "Instructor 2"})
    seat = instructor.room.seats.get(name="Instructor 2")
    assert seat.instructs and seat.user.is_staff and not seat.user.is_superuser
    assert client_of(None).post(link, {"name": "Instructor 3"}).status_code == 404


def test_an_invitation_lapses_or_is_withdrawn(invited, client_of):
    instructor, link = invited
    invitations = instructor.room.invitations
    invitations.update(created=timezone.now() - timedelta(days=8))
    assert client_of(None).get(link).status_code == 404
    invitations.update(created=timezone.now())
    assert client_of(None).get(link).status_code == 200
    fields = {"withdraw": invitations.get().key}
    client_of(instructor).post(f"/rooms/{instructor.room_id}/class/invite/", fields)
    assert client_of(None).get(link).status_code == 404
