import pickle

import pytest

from exchange.scenario.expectations import cites
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.language import parse
from exchange.scenario.runner import run

MARKET = """\
setup standard
strategy VERT +1 C50 -1 C55
quote MM1 C50 10@1.00 10@1.10
quote MM2 C55 10@0.40 10@0.50
away CBOE P50 - 5@2.00
quote MM3 P55 1@1.00 1@7.00
order b1 BRK buy 4 C50 1.10
order b2 BRK buy 3 C50 1.05
order n1 BRK buy 8 P50 2.00 noflash
order c1 BRK buy 2 VERT 0.70
order c2 BRK sell 2 VERT 0.62
order i1 BRK buy 5 C60 0.10 ioc
order x1 BRK buy 1 C50 3.01
"""


@pytest.fixture(scope="module")
def session():
    return run(MARKET).session


@pytest.mark.parametrize(
    ("right", "wrong", "got"),
    [
        ("fills b1 1@1.10 3@1.10", "fills b1 none", "4@1.10"),
        ("fills b2 none", "fills b2 3@1.05", "none"),
        ("fills MM1:C50 6@1.10", "fills MM1:C50 6@1.00", "6@1.10"),
        ("fills c1 2@0.70", "fills c1 2@1.10", "2@0.70"),
        ("fills c1:C55 2@0.40", "fills c1:C55 2@0.70", "2@0.40"),
        ("fills n1 5@2.00", "fills n1 8@2.00", "5@2.00"),
        ("status b1 filled", "status b1 cancelled 0", "filled"),
        ("status b2 resting 3", "status b2 resting 2", "resting 3"),
        ("status i1 cancelled 5", "status i1 cancelled 5 by 714", "cancelled 5 by 715"),
        ("status x1 rejected by 710", "status x1 rejected by 71", "rejected by 710"),
        ("bbo C60 - -", "bbo C60 5@0.10 -", "- -"),
        ("bbo VERT - 2@0.62", "bbo VERT 2@0.62 -", "- 2@0.62"),
        ("quote MM1 C50 10@1.00 4@1.10", "quote MM1 C50 10@1.00 10@1.10", "10@1.00 4@1.10"),
        # Selling the spread at 0.62 with C55 bought at 0.50 takes 1.12, behind the offer at 1.10.
        ("legging C50 sell none", "legging C50 sell 2@1.12", "none"),
        # With C50 sold at 1.05, it may pay 0.43 for C55.
        ("legging C55 buy 2@0.43", "legging C55 buy none", "2@0.43"),
        ("routed n1 CBOE 5@2.00", "routed n1 none", "CBOE 5@2.00"),
        ("routed n1 BOX none", "routed n1 BOX 5@2.00", "CBOE 5@2.00"),
        ("state C50 open", "state C50 halted", "open"),
        ("state XYZ normal", "state XYZ limit", "normal"),
        ("rejected by 710", "accepted", "rejected by 710"),
        ("rejected", "rejected by 715", "rejected by 710"),
        ("cited 710", "cited 711", "710"),
        ("violation MM3 803(B)", "violation MM3 none", "803(b)(4)"),
        ("violation MM1 none", "violation MM1 803", "none"),
    ],
)
def test_each_expectation_can_hold_and_can_fail(session, right, wrong, got):
    assert session.check(parse(f"expect {right}")).met
    failed = session.check(parse(f"expect {wrong}"))
    assert (failed.met, failed.got) == (False, got)


def test_a_rule_matches_itself_and_its_sub_paragraphs():
    assert cites("714(b)(1)(ii)", "714(b)(1)") and cites("1901.02(d)", "1901")
    assert not any(cites(*pair) for pair in [("O3.15", "O3.1"), ("714", "714(b)"), ("7141", "714")])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("order z BRK3 buy 1 C50 1", "BRK3 is not a declared member; did you mean BRK?"),
        ("order z BRK buy 1 XYZ 1", "XYZ is a class, not a series or strategy"),
        ("order z BRK buy 1 C50 1 prefer=NOBODY", "NOBODY is not a declared member"),
        ("order B1 BRK buy 1 C50 1", "the id b1 is already used"),
        ("respond x1 MM1 b2 1 1", "the id x1 is already used"),
        ("cancel b1.contra", "no order has the id b1.contra"),
        ("class VERT penny", "the name VERT is already used for a strategy"),
        ("member MM1 eam", "the name MM1 is already used for a member"),
        ("setup standard", "the name XYZ is already used for a class"),
        ("set ABC atr 1", "ABC is not a declared class or series"),
        ("rules current", "rules must be the first command"),
        ("expect fills zz none", "no order has the id zz"),
        ("expect fills MM1:Q none", "Q is not a declared class or series"),
    ],
)
def test_a_bad_name_is_an_error_at_its_line_and_changes_nothing(session, line, cause):
    twin = session.copy()
    with pytest.raises(ScenarioError) as caught:
        run(f"\n{line}", twin)
    assert str(caught.value) == f"line 2: {cause}"
    assert twin.history.seq == session.history.seq


def test_what_the_exchange_refuses_is_an_outcome_and_its_names_are_known():
    result = run("""
        setup standard
        set XYZ price-levels -1
        expect rejected by 714(b)(4)
        strategy WIDE +4 C50 -1 C55
        expect rejected by 722(a)
        order c1 BRK buy 1 WIDE 1
        expect status c1 rejected
        expect bbo WIDE - -
        strategy WIDE +3 C50 -1 C55
        expect accepted
        solicit s1 BRK buy 10 C50 1.00
        expect status s1.contra rejected
        order b1 BRK buy 1 C50 1.00
        modify b1 price=3.01
        expect rejected by 710
        expect status b1 resting 1
    """)
    assert len(result.checks) == 8 and not result.failures


@pytest.mark.parametrize("copy", [lambda s: s.copy(), lambda s: pickle.loads(pickle.dumps(s))])
def test_a_copy_goes_its_own_way(session, copy):
    assert not run("order s1 BRK2 sell 3 C50 1.05\nexpect status b2 filled", copy(session)).failures
    assert str(session.status("b2")) == "resting 3"
    assert session.history.order("s1") is None
