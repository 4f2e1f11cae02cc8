"""Marking an attempt at a task, and the `also` and `mistake` lines."""

import pytest

from exchange.scenario.runner import commands, read, run
from exchange.scenario.tasks.alterations import loopholes
from exchange.scenario.tasks.differences import Difference
from exchange.scenario.tasks.judge import Judge
from webui.commands import scenario

MARKET = "setup standard\nquote PMM C50 9@1.00 10@1.05\n"
BID = "task Bid 1.03 for 5.\norder m1 BRK buy 5 C50 1.03 customer\ngoal G | status m1 resting 5\n"
BEST = BID + "goal H | bbo C50 5@1.03 10@1.05\n"
SELL = "task Sell.\norder m1 BRK sell 9 C50 1.00\ngoal G | fills m1 9@1.00 | open m1 is 0\n"
IOC = (
    "task Try for 15.\norder m1 BRK buy 15 C50 1.05 ioc\ngoal G | fills m1 10@1.05\nmust ioc size\n"
)
PIM = (
    "task Start a PIM.\npim m1 BRK buy 100 C50 1.03 customer\nthen\nwait 100ms\n"
    "goal G | fills m1 100@1.03 | fills m1.contra 100@1.03\nmust capacity\n"
)
RANGE = (
    "quote MM1 C50 - 10@1.10\ntask Stop a sweep short of 1.10.\nset XYZ atr 0.04\n"
    "then\norder b1 BRK2 buy 20 C50 1.10\ngoal G | fills b1 10@1.05\n"
)
HALT = "task Halt and reopen XYZ.\nhalt XYZ\nopen XYZ\ngoal G | state C50 open\nmust kind\n"
INCIDENT = "task Open one.\nincident open A router\ngoal G | incident A open\nmust origin\n"
QUOTE = "task Quote 1.01.\nquote MM1 C50 10@1.01 -\ngoal G | bbo C50 10@1.01 10@1.05\n"
RESTING = "order a BRK buy 9 C50 0.90\norder b BRK buy 9 C50 0.91\norder c BRK buy 9 C50 0.92\n"
CHANGE = f"{RESTING}task Leave 3.\nmodify a qty=3\ngoal G | status a resting 3\nmust price\n"
CANCEL = (
    f"{RESTING}incident open I router\ntask Cancel a and b.\nincident cancel I a b\n"
    "goal G | open a is 0 | open b is 0\nmust orders\n"
)
WITHDRAW = f"{RESTING}task Cancel a.\ncancel a\ngoal G | open a is 0\n"
HALT_ALL = "task Halt XYZ.\nhalt XYZ\ngoal G | state P55 halted\n"
ROTATE = "halt XYZ\ntask Rotate XYZ.\nrotate XYZ\ngoal G | rotation P55 waiting\n"
WIDE = "set XYZ market-spread 0.01\n" + SELL + "allow price-\n"


def set_up(text):
    task = list(read(f"{MARKET}{text}mistake M\nwait 1ms"))[-1].line.task
    return run(MARKET + text.partition("task ")[0]).session, task


def verdict(text, sent):
    return Judge(*set_up(text)).verdict(commands(sent.replace("; ", "\n")))


@pytest.mark.parametrize(
    ("task", "sent"),
    [
        (BEST, "order x BRK buy 5 C50 1.03 gtc"),
        (BEST, "order x BRK buy 10 C50 1.02; modify x qty=5 price=1.03"),
        (BEST, "order x BRK sell 5 C50 1.03; cancel x; order y BRK buy 5 C50 1.03"),
        (
            BEST,
            "order x BRK buy 2 C50 1.03; order y BRK buy 3 C50 1.03; order z BRK buy 1 C50 3.01",
        ),
        (SELL, "order x BRK sell 20 C50 1.00 ioc"),
        (SELL, "order x BRK sell 20 C50 1.00; cancel x"),
        (SELL, "order x BRK sell 4 C50 1.00; order y BRK sell 5 C50 market"),
        (PIM, "pim x BRK buy 100 C50 1.09 customer; pim y BRK buy 100 C50 1.03 customer"),
        (RANGE, "set XYZ atr 0.10; set XYZ atr 0.01"),
        (RANGE, "set all atr 0.10; unset all atr; set C50 atr 0.02"),
        (INCIDENT, "incident open MINE router"),
        (WITHDRAW, "modify a qty=2; cancel a"),
        (HALT_ALL, "halt C50; halt XYZ"),
        (ROTATE, "rotate C50; rotate XYZ"),
        (CANCEL, "incident affects I a; incident cancel I b; incident cancel I a"),
        (CHANGE, "modify a qty=3 price=0.95; modify a price=0.90"),
        (QUOTE, "quote MM1 C55 5@0.10 -; quote MM1 C55 - -; quote MM1 C50 10@1.01 -"),
    ],
    ids=lambda value: value[-40:],
)
def test_right_work_passes_by_any_route(task, sent):
    assert verdict(task, sent).passed


@pytest.mark.parametrize(
    ("task", "sent", "fault"),
    [
        (BID, "order x BRK buy 10 C50 1.03 customer", "You bid for 10, not 5."),
        (BEST, "order x BRK buy 5 C50 1.02", "Your price was 1.02, not 1.03."),
        (BEST, "order x BRK sell 5 C50 1.03", "You chose sell, not buy."),
        (BEST, "order x BRK buy 5 C55 1.03", "That was for C55, not C50."),
        (BEST, "order x BRK buy 5 C50 1.03 customer ioc", "Your order has the IOC instruction"),
        (BEST, "order x BRK buy 5 C50 1.03; order y BRK buy 1 P50 0.10", "You also sent an order"),
        (BEST, "order x BRK buy 5 C50 1.05; order y BRK buy 5 C50 1.03", "You bid for 10, not 5."),
        (SELL, "order x BRK sell 8 C50 1.00", "Your size, 8, is too small."),
        (IOC, "order x BRK buy 15 C50 1.05; cancel x", "Your order lacks the IOC instruction."),
        (IOC, "order x BRK buy 10 C50 1.05 ioc", "You bid for 10, not 15."),
        (PIM, "pim x BRK buy 100 C50 1.03", "Your capacity was Firm, not Priority Customer."),
        (PIM, "order x BRK buy 100 C50 1.03 customer", "You sent an ordinary order, not a PIM."),
        (RANGE, "set XYZ atr 0.05", "Your value, 0.05, is too high."),
        (RANGE, "set XYZ atr 0.04; halt C55", "You also sent a halt of C55"),
        (CANCEL, "incident cancel I a b; incident cancel I c", "That was for a, b, c, not a, b."),
        (CANCEL, "incident cancel I a", "That left out b."),
        (CHANGE, "modify a qty=3 price=0.95", "Your price, 0.95, is too high."),
        (WITHDRAW, "modify b qty=2; cancel a", "You also sent a change to b"),
        (HALT_ALL, "close C50; halt XYZ", "You also sent a close of C50"),
        (WITHDRAW, "cancel b; cancel a", "You also sent a cancellation of b,"),
        (WITHDRAW, "reenter MM2; cancel a", "You also sent a re-entry for MM2,"),
        (WITHDRAW, "set C55 atr 0.02; cancel a", "You also sent a setting of atr for C55,"),
        (WIDE, "order x BRK sell 9 C50 market", "The exchange rejected the last thing"),
        (HALT, "open XYZ", "The task takes a halt, which you have not sent."),
        (INCIDENT, "incident open MINE away", "Your origin was away, not router."),
    ],
    ids=lambda value: value[-40:],
)
def test_wrong_work_fails_and_the_difference_is_named(task, sent, fault):
    found = verdict(task, sent)
    assert not found.passed and found.faults[0].startswith(fault), found.faults


@pytest.mark.parametrize(
    ("task", "sent", "possible"),
    [
        (BEST, "order x BRK buy 10 C50 1.02", True),
        (BEST, "order x BRK buy 5 C50 1.03; order y BRK buy 1 P50 0.10", True),
        (SELL, "order x BRK sell 8 C50 1.00", True),
        (RANGE, "set all atr 0.10; set XYZ atr 0.05", True),
        (QUOTE, "quote MM1 C55 5@0.10 -", True),
        (CANCEL, "incident cancel I a", True),
        (HALT_ALL, "halt C50", True),
        (BEST, "order x BRK buy 5 C50 1.05", False),
        (IOC, "order x BRK buy 15 C50 1.05; cancel x", False),
        (CHANGE, "cancel a", False),
        (WITHDRAW, "cancel b", False),
        (RANGE, "set XYZ atr 0.04; halt C55; open C55", False),
        (QUOTE, "reenter MM2", False),
    ],
    ids=lambda value: str(value)[-40:],
)
def test_it_is_known_whether_wrong_work_can_be_corrected(task, sent, possible):
    judge, lines = Judge(*set_up(task)), commands(sent.replace("; ", "\n"))
    assert not judge.verdict(lines).passed
    assert judge.can_be_corrected(lines) == possible


def test_a_term_that_one_side_lacks_is_named_in_plain_words():
    bare, asking = {"kind": "pim", "share": None}, {"kind": "pim", "share": 20}
    lacking, extra = Difference("share", bare, asking), Difference("share", asking, bare)
    assert lacking.sentence("Ask for 20%.") == "You gave no share, and the task needs 20."
    assert extra.sentence("") == "You gave 20 as the share, and the task needs that left empty."


def test_a_mistakes_words_go_only_to_whoever_makes_it():
    task = BEST + "mistake Too many.\norder w BRK buy 10 C50 1.03\n"
    assert verdict(task, "order x BRK buy 10 C50 1.03 customer").advice == "Too many."
    assert verdict(task, "order x BRK buy 5 C50 1.02 customer").advice == ""


def test_altering_a_solution_finds_what_a_loose_goal_lets_through():
    def passing(text):
        return {each.term for each in loopholes(*set_up(text), "BRK")}

    assert passing(BID) == {"side", "price+", "price-", "capacity", "series"}
    assert passing(BEST) == {"capacity"}
    assert passing(BEST + "must capacity\n") == passing(BEST + "allow capacity\n") == set()


RIGHT, WRONG = "order m1 BRK buy 5 C50 1.03 gtc\n", "order w1 BRK buy 6 C50 1.03\n"
AFTER = "step Next\nexpect bbo C50 5@1.03 10@1.05\n"


@pytest.mark.parametrize(
    ("text", "code", "printed"),
    [
        (
            f"{BEST}also\n{RIGHT}mistake M\n{WRONG}expect status w1 resting 6\n{AFTER}",
            0,
            "1 passed",
        ),
        (BEST.replace("goal G", f"mistake M\n{WRONG}also\n{RIGHT}goal G") + AFTER, 0, "1 passed"),
        (
            PIM.replace("then", "also\npim p BRK buy 100 C50 1.03 customer match\nthen"),
            0,
            "1 passed",
        ),
        (f"{BEST}also\n{WRONG}{AFTER}", 1, ":7: expected also to pass, got a refusal"),
        (f"{BEST}mistake M\n{RIGHT}", 1, ':7: expected mistake "M" to fail, got a pass'),
        (f"{BEST}mistake M\norder w BRK buy 1 C99 1.00", 2, ":8: C99 is not a declared"),
        (f"{BEST}also\n", 2, ":7: `also` needs the commands"),
        (f"{BEST}mistake\n{WRONG}", 2, ":7: the text is missing"),
        (f"also\n{RIGHT}", 2, ":3: `also` belongs to a `task`"),
    ],
    ids=range(9),
)
def test_the_scenario_command_plays_every_attempt(text, code, printed, tmp_path, capsys):
    (tmp_path / "task.scn").write_text(MARKET + text, "utf-8")
    assert scenario.main([str(tmp_path)]) == code
    assert printed in capsys.readouterr().out
