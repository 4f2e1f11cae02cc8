"""The admin screens."""

import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from exchange.model.parameters import PARAMETERS
from tests.auctions.posting import send
from tests.floor.driving import at_floor, send_order
from tests.floor.reading import table_rows, words
from webui.runtime.web.client import submit

ROOM = "setup standard\nclass ABC non-penny\n"


def row_of(draw, seat, name, scope):
    panel = draw(seat, "parameters", options={"scope": scope})
    return next(row for row in table_rows(panel) if row[1:] and row[0] == PARAMETERS[name].title)


def test_every_parameter_has_its_rule_a_form_and_a_page(make_room, draw, client_of):
    seat = make_room()
    panel = draw(seat, "parameters")
    rules = {row[0]: row[1].split()[0] for row in table_rows(panel) if len(row) > 1}
    assert rules == {each.title: each.rule for each in PARAMETERS.values()}
    assert set(re.findall(r'name="name" value="([^"]+)"', panel)) == set(PARAMETERS)
    browser = client_of(seat)
    for name, status in [*((name, 200) for name in PARAMETERS), ("nothing", 404)]:
        page = browser.get(reverse("parameters:detail", args=[seat.room_id, name]))
        assert page.status_code == status


def test_each_scope_shows_its_value_and_where_that_comes_from(make_room, draw):
    seat = make_room(ROOM + "set penny atr 0.20\nset C55 atr 0.03")
    scopes = table_rows(draw(seat, "parameter_scopes", options={"parameter": "atr"}))
    assert [row[:3] for row in scopes] == [
        ["All classes", "0.15 penny 0.10 penny-all 0.25 non-penny", "Default"],
        ["Penny classes", "0.20", "Set here Unset"],
        ["XYZ", "0.20", "Set for penny classes"],
        ["C55", "0.03", "Set here Unset"],
        ["Penny-all classes", "0.10", "Default"],
        ["Non-penny classes", "0.25", "Default"],
        ["ABC", "0.25", "Default"],
    ]
    submit(seat, "set all atr 0.50")
    assert row_of(draw, seat, "atr", "ABC")[3:5] == ["0.50", "Set for all classes"]
    assert row_of(draw, seat, "atr", "all")[3] == "0.50 except penny classes 0.20, C55 0.03"
    assert row_of(draw, seat, "atr", "XYZ")[3] == "0.20 except C55 0.03"
    assert row_of(draw, seat, "price-levels", "C50")[5] == "Set for a whole class"


@pytest.mark.parametrize(
    ("name", "typed", "shown"),
    [
        ("atr", "$.05", "0.05"),
        ("pim-period", "0.5 s", "500ms"),
        ("pim-period", "500", "500ms"),
        ("limit-price-percent", "2.5%", "2.5%"),
        ("legging", "off", "off"),
        ("legging-limit", "0", "0"),
    ],
)
def test_a_change_is_read_as_typed_and_can_be_undone(make_room, draw, name, typed, shown):
    seat = make_room()
    before = row_of(draw, seat, name, "XYZ")
    assert send(seat, "parameters:set", scope="XYZ", name=name, value=typed)[0] == "done"
    assert row_of(draw, seat, name, "XYZ")[3:5] == [shown, "Set here Unset"]
    assert send(seat, "parameters:set", scope="XYZ", name=name, unset="on")[0] == "done"
    assert row_of(draw, seat, name, "XYZ") == before
    assert words(draw(seat, "parameter_changes")).count(f"09:30:00.000 {seat.name} ") == 2


@pytest.mark.parametrize(
    ("scope", "name", "typed", "kind", "said"),
    [
        ("all", "pim-period", "99ms", "refused", "from 100ms to 1s, not 99ms. 723(c)"),
        ("XYZ", "price-levels", "11", "refused", "from 1 to 10, not 11. 714(b)(4)"),
        ("penny", "atr", "-0.05", "refused", "at least 0.01, not -0.05. 714(b)(1)"),
        ("C50", "legging-limit", "5", "refused", "set for a whole class"),
        ("all", "pim-period", "50", "refused", "Refused. PIM period must be from 100ms to 1s"),
        ("all", "pim-period", "soon", "invalid", "is not a duration. Range: 100ms to 1s"),
        ("all", "atr", "", "invalid", "fill this in"),
        ("NOWHERE", "atr", "0.05", "invalid", "NOWHERE is not a declared"),
        ("XYZ atr 0.01\nhalt", "atr", "0.05", "invalid", ""),
    ],
)
def test_a_bad_value_changes_nothing(make_room, draw, scope, name, typed, kind, said):
    seat = make_room()
    outcome = send(seat, "parameters:set", scope=scope, name=name, value=typed)
    assert outcome[0] == kind and said in outcome[1]
    assert "No changes yet" in draw(seat, "parameter_changes")


def test_the_atr_links_to_its_comparison(make_room, client_of):
    seat = make_room()
    page = client_of(seat).get(reverse("parameters:detail", args=[seat.room_id, "atr"])).text
    assert f'{reverse("compare:ready", args=["narrow-or-wide-range"])}">A range of 0.05' in page


def test_a_trainee_may_look_but_not_change(make_room, join, draw, client_of):
    seat = join(make_room(), "trainee")
    assert "<form" not in draw(seat, "parameters") and "0.15" in draw(seat, "parameters")
    fields = {"scope": "all", "name": "atr", "value": "0.05"}
    response = client_of(seat).post(reverse("parameters:set", args=[seat.room_id]), fields)
    assert response.status_code == 403


def test_a_room_offers_no_parameter_from_a_filing_that_it_lacks(make_room, draw):
    seat = make_room(before=["protections"])
    assert "before SR-ISE-2017-03" in row_of(draw, seat, "atr", "all")[3]
    assert 'value="atr"' not in draw(seat, "parameters")
    assert row_of(draw, seat, "price-levels", "all")[1] == "714(b)(1)"


def test_the_periods_have_a_screen_of_their_own(make_room, client_of, draw):
    seat = make_room()
    page = client_of(seat).get(reverse("parameters:periods", args=[seat.room_id])).text
    group = re.search('data-group="(.+?)"', page)[1]
    names = re.findall('id="parameter-(.+?)"', draw(seat, "parameters", options={"group": group}))
    kinds = ("flash", "block", "facilitation", "solicit", "pim", "complex-exposure")
    assert sorted(names) == sorted(f"{kind}-period" for kind in kinds)


def test_a_change_shows_in_every_browser_and_governs_the_next_order(live_room, live_join, page_of):
    seat = live_room("setup standard\nquote PMM C50 - 10@0.90\nquote MM1 C50 - 10@1.00")
    index = reverse("parameters:index", args=[seat.room_id])
    admin, trainee = page_of(seat, index), page_of(live_join(seat, "trainee"), index)
    trainee.get_by_label("Show and set them for").select_option("C50")
    expect(trainee.locator("#parameter-atr")).to_contain_text("0.15")

    admin.get_by_role("link", name="ATR by category and class").click()
    draft = admin.get_by_label("Acceptable Trade Range for XYZ", exact=True)
    draft.fill("0.0")
    draft.press("Enter")
    expect(admin.locator("#scope-XYZ .refused")).to_contain_text("at least 0.01")
    admin.get_by_label("Acceptable Trade Range for penny classes", exact=True).fill(".05")
    admin.keyboard.press("Enter")
    expect(admin.locator("#scope-XYZ")).to_contain_text("Set for penny classes")
    expect(draft).to_have_value("0.0")
    # The last answer is a refusal, so no toast says that something was set.
    expect(admin.locator("#toasts")).to_contain_text("0.05")
    draft.press("Enter")
    expect(admin.locator("#toasts")).to_be_empty(timeout=5000)
    expect(trainee.locator("#parameter-atr")).to_contain_text(re.compile(r"0\.05\s*Set for penny"))
    change = re.compile(rf"{seat.name}\s+.*to 0.05")
    expect(trainee.locator("#changes li")).to_have_text([change])

    trainee.get_by_role("link", name="Floor").click()
    send_order(at_floor(trainee), "Buy", 20, "1.00")
    expect(trainee.locator("#feed")).to_contain_text(re.compile("10 of your order .* cancelled"))
    admin.get_by_label("Unset atr for penny classes").click()
    expect(admin.locator("#scope-XYZ .in-force")).to_have_text("0.15")


def test_the_bounds_of_each_strategy_follow_the_settings(make_room, draw):
    seat = make_room(
        "setup standard\nstrategy CREDIT +1 C55 -1 C50\nstrategy BOTH +1 C50 +1 P50\n"
        "set XYZ strategy-protection on\nset XYZ strategy-buffer-amount 0.30"
    )
    # Turned over, it is worth from 0 - 0.30 to 5.00 + the lesser of 0.30 and 10% of 5.00.
    assert table_rows(draw(seat, "strategy_bounds")) == [
        ["CREDIT", "Vertical", "5.00", "-5.30", "0.30"],
        ["BOTH", "Other", "No bounds cover this shape"],
    ]
