"""Two rooms that differ only in what is hidden give a member the same page, file and API answer."""

import re

import pytest
from django.urls import reverse

from webui.runtime.web.client import configure

# Each is what the member follows, and a scenario with `{one|other}` wherever the rooms differ.
CASES = {
    "who is in the queue": (
        "b1",
        """{quote MM1 C50 - 30@1.10|quote MM2 C50 - 12@1.10}
        {|order x3 BRK2 sell 18 C50 1.10}
        order {x1|x2} BRK2 sell {50|90} C50 1.15 show=10
        {order x4 BRK2 buy 7 C50 market stop=1.50|}
        {|order x5 BRK2 sell 500 C50 1.15 aon}
        order b1 BRK buy 45 C50 1.15""",
    ),
    "who took it, and who shared": (
        "b1",
        """order b1 BRK buy 10 C50 1.00 customer
        order x1 {BRK2|MM2} buy {20|60} C50 1.00 show=20
        order {x2|x3} {MM1|MM3} sell 15 C50 1.00""",
    ),
    "responses and the match limit": (
        "r1",
        """quote PMM C50 10@1.00 10@1.20
        pim a1 BRK2 buy 100 C50 1.10 {customer|firm match=1.09}
        respond r1 BRK a1 100 1.05
        {respond r2 MM1 a1 40 1.10|}
        wait 100ms""",
    ),
    "a block's hidden terms": (
        "r1",
        """quote PMM C50 10@1.00 10@1.20
        block k1 BRK2 {buy 60 C50 1.02|sell 90 C50 1.18} hide=side,price,size
        respond r1 BRK k1 50 1.10
        wait 100ms""",
    ),
    "another's auction": (
        "k1",
        """quote PMM C50 10@1.00 10@1.20
        block k1 {BRK2 buy 60 C50 1.02|MM1 sell 90 C50 1.18} hide=side,price,size
        {respond r2 MM2 k1 50 1.10|}
        wait 100ms""",
    ),
    "hidden size in a rotation": (
        "b1",
        """halt C50
        order b1 BRK buy 10 C50 1.10
        order x1 BRK2 sell {30|80} C50 1.10 show=20
        quote PMM C50 10@1.00 10@1.20
        rotate C50""",
    ),
    "the legs of a spread": (
        "c1",
        """strategy VERT +1 C50 -1 C55
        quote {MM1|MM2} C50 50@2.00 50@2.20
        order x1 BRK2 buy {20|70} C55 1.00 show=20
        order c1 BRK buy 10 VERT 1.10
        order {x2|x3} BRK2 sell 4 C50 2.10""",
    ),
}


def version(text, which):
    return "setup standard\n" + re.sub(r"\{(.*?)\|(.*?)\}", lambda m: m[which], text)


def without_xray(seat):
    configure(seat.room, xray=False)
    return seat


def answers(seat, client, order):
    paths = (
        reverse("walkthrough:order", args=[seat.room_id, order]),
        reverse("walkthrough:order-file", args=[seat.room_id, order]),
        f"/api/v1/rooms/{seat.room_id}/orders/{order}/walkthrough",
    )
    found = []
    for path in paths:
        response = client.get(path)
        assert response.status_code == 200
        text = response.content.decode().replace(seat.room_id, "ROOM")
        found.append(re.sub(r'(csrf-token" content|csrfmiddlewaretoken" value)="\w+"', "", text))
    return found


@pytest.mark.parametrize("case", CASES)
def test_hidden_data_changes_nothing_for_a_member(case, make_room, join, client_of):
    order, text = CASES[case]
    seen, in_xray = [], []
    for which in (1, 2):
        instructor = without_xray(make_room(version(text, which)))
        seat = join(instructor, member="BRK")
        seen.append(answers(seat, client_of(seat), order))
        in_xray.append(answers(instructor, client_of(instructor), order)[2])
    assert seen[0] == seen[1]
    assert "scenario-carried" not in seen[0][1].partition("</style>")[2]
    assert in_xray[0] != in_xray[1]


@pytest.mark.parametrize("order", ["x1", "MM1:C50", "a1.contra", "r2"])
def test_anothers_order_is_answered_as_none_is(order, make_room, join, client_of):
    others = """setup standard
        quote MM1 C50 10@1.00 10@1.20
        order x1 BRK2 sell 5 C50 1.15
        order b1 BRK buy 5 C50 1.15
        pim a1 BRK2 buy 100 C50 1.10
        respond r2 MM1 a1 40 1.10"""
    found = []
    for script in (others, "setup standard"):
        seat = join(without_xray(make_room(script)), member="BRK")
        path = reverse("walkthrough:order", args=[seat.room_id, order])
        response = client_of(seat).get(path, {"member": "BRK2"})
        found.append((response.status_code, response.content))
    assert found[0] == found[1]
    assert found[0][0] == 404
