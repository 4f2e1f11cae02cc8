import re

import pytest
from django.urls import reverse
from django.utils.html import escape

from exchange.model.catalogue import LEFT_OUT, RULES
from webui.rooms.models import Seat
from webui.rulebook.chips import chip
from webui.rulebook.models import Showing
from webui.rulebook.show_me import examples
from webui.runtime.storage.journal import journal_lines
from webui.runtime.web.client import submit
from webui.runtime.web.lifecycle import reset_room


@pytest.fixture
def visitor(client_of):
    return client_of(None)


def text_of(response):
    assert response.status_code == 200
    return re.sub(r"<[^>]+>", "", response.content.decode())


def show(client, slug):
    response = client.post(reverse("rulebook:show", args=[slug]))
    return Seat.objects.get(room_id=response.url.split("/")[2])


def step(client, seat, played):
    return client.post(reverse("rulebook:step", args=[seat.room_id]), {"played": played})


def test_every_chip_opens_its_rule(visitor):
    for rule in RULES.values():
        text = text_of(visitor.get(re.search('href="([^"]+)"', chip(rule.id))[1]))
        assert all(escape(each.text) in text for each in (*rule.statements, *rule.before))
        assert ("Show me" in text) == rule.simulated


def test_housekeeping_has_no_chip():
    assert chip("sandbox") == chip("") == ""


def test_a_page_gives_basis_source_and_parameters(visitor):
    text = text_of(visitor.get("/rules/714(b)(1)/"))
    assert "SR-ISE-2017-03, Exhibit 5Rule 714(b)(1)(i) and (iii)" in text
    assert "0.15 penny, 0.10 penny-all, 0.25 non-penny Assumption" in text
    assert "Before SR-ISE-2017-03" in text
    assert "Supplementary Material .03 to Rule 713" in text_of(visitor.get("/rules/713.03/"))


def test_an_unknown_rule_leads_to_a_search(visitor):
    assert "Limit order price protection" in text_of(visitor.get("/rules/714/", follow=True))


def test_a_query_stays_text(visitor):
    page = visitor.get("/rules/", {"q": '"><script>'}).content.decode()
    assert "<script>" not in page
    assert "No rule matches" in page


def test_one_page_has_every_assumption_and_gap(visitor):
    text = text_of(visitor.get(reverse("rulebook:assumptions")))
    for rule in RULES.values():
        ours = [each.text for each in (*rule.statements, *rule.before) if each.basis == "A"]
        assert all(escape(each) in text for each in ours)
    assert all(escape(each) in text for each in (*LEFT_OUT, RULES["312(c)"].gist))


@pytest.mark.slow
def test_every_example_plays_to_its_end_in_a_scratch_room(visitor):
    for slug, example in examples().items():
        seat = show(visitor, slug)
        for played in range(1, len(example.steps)):
            text = text_of(step(visitor, seat, played))
            assert escape(example.steps[played].words) in text, slug
            assert not Showing.objects.get(room=seat.room).strayed, slug
        assert "That’s all" in text, slug


def test_a_second_click_plays_nothing_more(visitor):
    seat = show(visitor, "pim")
    step(visitor, seat, 1)
    lines = journal_lines(seat.room_id)
    assert "Step 2 of 4" in text_of(step(visitor, seat, 1))
    assert journal_lines(seat.room_id) == lines


def test_a_reset_starts_the_example_over(visitor):
    seat = show(visitor, "trade-range")
    step(visitor, seat, 1)
    reset_room(seat.room)
    assert "Step 1 of 2" in text_of(visitor.get(seat.room.get_absolute_url()))
    assert "That’s all" in text_of(step(visitor, seat, 1))


def test_it_says_when_the_person_has_changed_the_outcome(visitor):
    seat = show(visitor, "trade-range")
    submit(seat, "quote MM3 C50 - 100@1.00")
    assert "has changed the outcome" in text_of(step(visitor, seat, 1))


def test_a_step_that_cannot_be_played_says_why(visitor):
    seat = show(visitor, "trade-range")
    submit(seat, "order b1 BRK buy 1 C55 1.00")
    assert "b1 is already used" in text_of(step(visitor, seat, 1))


def test_only_its_owner_plays_an_example(visitor, client_of, make_room):
    seat = show(visitor, "pim")
    assert step(client_of(make_room()), seat, 1).status_code == 404
    assert visitor.post(reverse("rulebook:show", args=["none"])).status_code == 404
