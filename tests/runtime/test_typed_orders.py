"""Traders' spellings in a live room, whose journal keeps the language's own."""

import pytest

from webui.errors import BadInput
from webui.runtime.storage.journal import journal_lines
from webui.runtime.web.client import configure, submit


def test_the_journal_holds_the_plain_spelling_and_a_retry_is_recognised(make_room):
    seat = make_room("setup standard")
    typed = "order a BRK B 10 XYZ   270115C00050000 @ 1.10 day\nquote MM1 Jan 50 put 1.00/1.10 5x9"
    submit(seat, typed, "once")
    assert submit(seat, typed, "once").repeated
    assert journal_lines(seat.room_id)[seat.room.start :] == [
        "order a BRK buy 10 C50 1.10",
        "quote MM1 P50 5@1.00 9@1.10",
    ]


@pytest.mark.parametrize("typed", ["buy 10 C50 at 1.00", "order z T1 buy 10 50C 1.00"])
def test_a_trainee_is_offered_a_line_that_they_may_send(make_room, join, typed):
    seat = make_room("setup standard")
    trainee = join(seat)
    configure(seat.room, xray=False)
    with pytest.raises(BadInput) as caught:
        submit(trainee, typed)
    (line,) = submit(trainee, str(caught.value).split("`")[1]).lines
    assert line.endswith(" T1 buy 10 C50 1.00")
