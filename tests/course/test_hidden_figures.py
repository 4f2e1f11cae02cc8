"""What would give an answer away is off the screen until the question is settled."""

import pytest
from playwright.sync_api import expect

from tests.classroom.test_in_browser import move, press
from tests.course.learner import Learner


@pytest.fixture
def at_step(instructor, client_of, page_of):
    def at_step(key, heading):
        learner = Learner(client_of(instructor), key).go_to(heading)
        page = page_of(instructor, learner.floor)
        expect(page.locator("#connection")).to_have_text("● Live")
        return page

    return at_step


def test_a_net_price_is_hidden_in_each_panel_that_has_it(at_step):
    page = at_step("spreads", "The net price")
    shown = page.get_by_text("1.60").locator("visible=true")
    expect(page.locator("#complex-book")).to_contain_text("1.60")
    expect(shown).to_have_count(0)
    press(page, "Legs and payoff")
    expect(page.locator("#draft")).to_contain_text("1.40 × 1.60")
    page.locator("#tickets [role=tab]", has_text="Spread").dispatch_event("click")
    expect(page.locator("#spread-terms")).to_contain_text("1.40 × 1.60")
    expect(shown).to_have_count(0)

    move(page, "Show me", "2.10 − 0.50")
    press(page, "Back to the floor")
    for panel in ("#draft", "#spread-terms"):
        expect(page.locator(panel)).to_contain_text("1.40 × 1.60", use_inner_text=True)


@pytest.mark.parametrize(
    ("key", "heading", "telling"),
    [
        ("halts", "During the halt", "nothing trades until it reopens"),
        ("before-the-atr", "Stops in a Limit State", "stop orders are refused"),
    ],
)
def test_the_ladders_notice_does_not_say_what_will_happen(at_step, key, heading, telling):
    page = at_step(key, heading)
    effect = page.locator(".effect", has_text=telling)
    expect(effect.locator("..")).to_be_visible()
    expect(effect).to_be_hidden()
    move(page, "Show me", "The answer")
    press(page, "Back to the floor")
    expect(effect).to_be_visible()
