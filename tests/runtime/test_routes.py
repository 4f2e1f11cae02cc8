import pytest
from django.contrib.auth.models import User
from django.urls import reverse

from tests.support.rooms import new_instructor
from webui import limits
from webui.base import first_instructor
from webui.rooms.models import Room
from webui.runtime import wire
from webui.runtime.web.client import configure, state_of


def test_a_rooms_routes_ask_for_the_right_seat(make_room, join, client_of):
    teacher = make_room()
    url = reverse("rooms:clock", args=[teacher.room_id])
    visitors = (None, join(make_room()), join(teacher, "observer"), join(teacher))
    assert [client_of(who).post(url, {"speed": 5}).status_code for who in visitors] == [
        302,
        404,
        403,
        403,
    ]
    assert state_of(teacher).speed == 1
    assert client_of(teacher).post(url, {"speed": 5, "slow": "off"}).status_code == 204
    state = state_of(teacher)
    assert (state.speed, state.slow, state.paused) == (5, False, True)


@pytest.mark.parametrize("speed", ["fast", "nan", "0", "11"])
def test_a_bad_speed_names_the_field(make_room, client_of, speed):
    seat = make_room()
    answer = client_of(seat).post(reverse("rooms:clock", args=[seat.room_id]), {"speed": speed})
    assert (answer.status_code, answer.text[:6]) == (400, "Speed:")


def test_a_trainees_branch_is_private_and_needs_xray(make_room, join, client_of):
    seat = join(make_room())
    url = reverse("rooms:branch", args=[seat.room_id])
    answer = client_of(seat).post(url, {"name": "Mine"})
    branch = seat.user.rooms.get()
    assert (answer.url, branch.kind, branch.name) == (branch.get_absolute_url(), "practice", "Mine")
    configure(seat.room, xray=False)
    assert client_of(seat).post(url).status_code == 403


def test_a_stranger_can_have_a_practice_room(client_of):
    client = client_of(None)
    url = client.post(reverse("rooms:practice")).url
    assert client.get(url).status_code == 200
    assert client.post(reverse("rooms:practice")).url == url


def test_a_post_needs_the_csrf_token(make_room, client_of):
    seat = make_room()
    client = client_of(seat, enforce_csrf_checks=True)
    answer = client.post(reverse("rooms:clock", args=[seat.room_id]), {"speed": 5})
    assert (answer.status_code, state_of(seat).speed) == (403, 1)


@pytest.mark.parametrize("path", ["/", "/sign-in/", "/admin/", "/admin/auth/user/", "/no/such/"])
def test_every_page_has_the_policy_and_the_disclaimer(client_of, path):
    user = new_instructor()
    User.objects.filter(pk=user.pk).update(is_superuser=True)
    answer = client_of(user).get(path)
    assert answer["Content-Security-Policy"].startswith("default-src 'self';")
    assert "unsafe" not in answer["Content-Security-Policy"]
    assert "not affiliated with Nasdaq" in answer.text


def test_an_oversized_request_is_refused_unread(client_of):
    answer = client_of(None).post("/sign-in/", CONTENT_LENGTH=str(limits.REQUEST_BYTES + 1))
    assert (answer.status_code, "10 MB" in answer.text) == (413, True)


def test_failed_sign_ins_are_limited(client_of, settings):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    user, client = new_instructor(), client_of(None)
    user.set_password("the right one")
    user.save()
    right = {"username": user.username, "password": "the right one"}
    assert client_of(None).post("/sign-in/", right).status_code == 302
    for _ in range(limits.SIGN_IN_ATTEMPTS.most):
        assert "do not match" in client.post("/sign-in/", right | {"password": "wrong"}).text
    answer = client.post("/sign-in/", right)
    assert "Too many failed attempts" in answer.text and user.username in answer.text
    assert client.post("/admin/login/", right).url == "/sign-in/"


def test_only_the_latest_start_link_works(client_of):
    old, new = first_instructor.new_start_link(), first_instructor.new_start_link()
    assert client_of(None).get(old).status_code == 403
    answer = client_of(None).get(new, follow=True)
    user = answer.wsgi_request.user
    assert (answer.status_code, user.is_superuser, user.has_usable_password()) == (200, True, False)


def test_the_admin_changes_a_live_room_and_deletes_it(make_room, client_of):
    seat = make_room()
    User.objects.filter(pk=seat.user_id).update(is_superuser=True)
    client, url = client_of(seat), f"/admin/rooms/room/{seat.room_id}/"
    assert state_of(seat).xray
    form = {"name": "Renamed", "kind": "shared", "owner": seat.user_id, "code": seat.room.code}
    form |= {"mood": "off", "speed": 2, "seats-TOTAL_FORMS": 0, "seats-INITIAL_FORMS": 0}
    assert client.post(url + "change/", form).status_code == 302
    state = state_of(seat)
    assert (state.name, state.speed, state.xray) == ("Renamed", 2, False)
    assert client.post(url + "delete/", {"post": "yes"}).status_code == 302
    assert not Room.objects.filter(pk=seat.room_id).exists()


def test_health_reports_the_database_and_every_shard(client_of):
    report = client_of(None).get("/health/").json()
    assert report == {"ok": True, "database": True, "shards": 8, "answering": 8}


def test_a_message_that_is_not_signed_with_the_secret_key_is_not_read():
    packet = wire.encode("halt XYZ")
    assert wire.decode(packet) == "halt XYZ"
    with pytest.raises(ValueError, match="signature"):
        wire.decode(packet.replace(b"halt", b"open"))
