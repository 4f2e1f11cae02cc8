"""Viewers share a rendered panel, but only where each would have been shown the same."""

import json
from itertools import product

import pytest
from django.utils.safestring import SafeString
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from exchange.scenario.session import Session
from webui.runtime import panels
from webui.runtime.messages import RoomState, Watch
from webui.runtime.scene import Scene, Viewer, ViewerRights
from webui.runtime.web import patches
from webui.runtime.worker import rendering

STATE = RoomState(*[0] * len(RoomState.__struct_fields__))
OWNERS = {"C50": ["T1", "T2"], "C55": ["T3"]}


def scene(seq=0):
    return Scene("room", Session(), seq, True, replace(STATE, seq=seq), {}, [], [], None)


def book(scene, viewer):
    owners = OWNERS[viewer.series]
    if viewer.xray:
        return {"rows": owners}
    return {"rows": [(viewer.owns(each) and viewer.option("mark")) for each in owners]}


@pytest.fixture
def renders(monkeypatch):
    rendered = []
    monkeypatch.setattr(panels, "render", lambda _, room, data: rendered.append(data) or str(data))
    return rendered


def panel_of(query):
    return panels.Panel("test", "", query, "observer", False)


def test_each_viewer_gets_what_they_would_have_got_alone(renders):
    cache, now, asked = rendering.PanelCache(), scene(), []
    panel = panel_of(lambda scene, viewer: asked.append(1) or book(scene, viewer))
    members = ["", *(f"T{number}" for number in range(1, 51))]
    for member, xray, series, mark in product(members, (False, True), OWNERS, "*!"):
        rights, watch = (
            ViewerRights("trainee", member, xray),
            Watch(series, options={"mark": mark}),
        )
        alone = str(book(now, Viewer(rights, watch)))
        assert cache.share(panel, now, rights, watch)[0] == alone
    # For each series X-ray and the bystanders, and for each of three owners two marks.
    assert len(asked) == 2 * 2 + 3 * 2


def test_an_unchanged_result_is_not_rendered_again(renders):
    cache, rights = rendering.PanelCache(), ViewerRights("trainee", "", True)
    for seq in range(6):
        cache.drop_stale(now := scene(seq))
        panel = panel_of(lambda scene, viewer: {"text": SafeString(scene.seq // 3)})
        cache.share(panel, now, rights, Watch())
    assert renders == [{"text": "0"}, {"text": "1"}]


def test_a_panel_that_fails_says_so(renders):
    panel = panel_of(lambda scene, viewer: 1 / 0)
    html, _ = rendering.PanelCache().draw(
        panel, scene(), ViewerRights("trainee", "", True), Watch()
    )
    assert html == rendering.BROKEN


def test_a_panel_for_instructors_is_kept_from_others(monkeypatch):
    monkeypatch.setitem(panels.PANELS, "desk", panel_of(book)._replace(role="instructor"))
    assert panels.allowed(("desk",), "trainee") == []
    assert len(panels.allowed(("desk",), "instructor")) == 1


ROWS = st.lists(st.sampled_from(["a" * 400, "b" * 400, "é" * 400, "😀" * 400, ""]), max_size=12)


@given(ROWS, ROWS, st.sampled_from(["<tr>", "<li>"]))
def test_a_patch_makes_the_new_panel_as_a_browser_would_apply_it(before, after, end):
    old, new = end.join(before), end.join(after)
    sent, units = json.loads(patches.encode(old, new)), old.encode("utf-16-le")
    parts = [sent] if isinstance(sent, str) else sent
    pieces = [
        part if isinstance(part, str) else units[2 * part[0] : 2 * part[1]].decode("utf-16-le")
        for part in parts
    ]
    assert "".join(pieces) == new


def test_a_patch_sends_only_the_new_row():
    rows = [f"<li>{number:0100}</li>" for number in range(50)]
    sent = json.loads(patches.encode("<ol>" + "".join(rows[1:]), "<ol>" + "".join(rows[:-1])))
    assert sent == ["<ol>", rows[0], [4, 4 + 48 * len(rows[0])]]
