"""Any input gives a chain that the engine takes, a question, or an error that says why."""

from datetime import date
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from exchange.chains import Answers, ChainError, Selection, commands_for, read_chain
from exchange.model.events import Rejected
from exchange.model.prices import dollars
from exchange.scenario.language import parse, write
from exchange.scenario.session import Session

SAMPLES = [path.read_text() for path in sorted((Path(__file__).parent / "files").iterdir())]
PIECES = st.sampled_from(
    [
        *("Strike", "Bid", "Ask", "Type", "Expiry", "Symbol", "Mid", "Call Bid", "Date", "Calls"),
        *("ALL270115C00050000", "X000229P99999999", ".WDG270115C52.5", "put", "WDG", "Last: 5"),
        *("0", "1,050", "1.050", "999999.99", "-1", "1/2/2027", "2027-01-15", '"', ",", ";", "\n"),
    ]
) | st.text(max_size=4)
ANSWERS = st.sampled_from(
    [Answers(), Answers("WDG", date(2027, 1, 15), "call", None, "dmy", ","), Answers(stock=1)]
)
QUICK = settings(deadline=None, database=None)


@st.composite
def damaged_samples(draw):
    text = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(text)))
        text = text[:at] + draw(PIECES) + text[at + draw(st.integers(0, 12)) :]
    return text.encode()


TABLES = st.lists(st.lists(PIECES, max_size=6).map(",".join), max_size=6).map("\n".join)


@given(damaged_samples() | TABLES.map(str.encode) | st.binary(), ANSWERS)
@settings(QUICK, max_examples=400)
def test_any_input_gives_a_result_or_a_located_error(data, answers):
    try:
        chain = read_chain(data, answers)
    except ChainError as error:
        assert str(error).startswith(("line ", "no series", "this is ", "the file is"))
        return
    assert bool(chain.series) != bool(chain.questions)
    assert all(1 <= remark.line <= len(data) and remark.text for remark in chain.skipped)
    session = Session()
    for command in commands_for(chain, Selection()) if chain.series else ():
        assert parse(write(command)) == command
        assert not any(isinstance(event, Rejected) for event in session.run(command))


@given(st.integers(1, 10**7), st.sampled_from([",.", ";,", "\t."]))
@QUICK
def test_every_price_is_read_to_the_cent(cents, marks):
    delimiter, mark = marks
    price = dollars(cents).replace(".", mark)
    rows = f"Symbol|Bid|Ask\nWDG270115C00050000|0|{price}\n".replace("|", delimiter)
    assert read_chain(rows.encode()).series[0].offer.price == cents
