"""The world outside: other exchanges, the stock, the router and the clock."""

from typing import Final, get_args

from exchange.model import commands as c
from exchange.model.clock import duration
from exchange.model.prices import dollars
from exchange.model.terms import LuldState, SeriesState
from exchange.scenario import slots as s
from exchange.scenario import text
from exchange.scenario.grammar import Cursor, Slot, Word, choice
from exchange.scenario.text import TextError, shown


def _bands(word: str) -> tuple[int, int]:
    lower, slash, upper = word.partition("/")
    if not slash:
        raise TextError(f"{shown(word)} is not two bands, such as 47.50/52.50")
    return text.price(lower), text.price(upper)


def _stock(w: Cursor) -> c.StockQuote:
    quote = w.take(s.CLASS), w.take(s.PRICE), w.take(s.PRICE)
    return c.StockQuote(*quote, w.options({"bands=": Slot("LOWER/UPPER", _bands)}).get("bands="))


def _state_word(name: str, state: SeriesState, about: str) -> Word:
    return Word(
        name,
        "CLASS|SERIES",
        about,
        c.SetState,
        lambda w: c.SetState(w.take(s.LISTED), state),
        lambda x: (x.target,),
        {"target": s.LISTED.names},
        when=lambda x: x.state == state,
    )


def _stock_halt_word(name: str, halted: bool, about: str) -> Word:
    return Word(
        name,
        "CLASS",
        about,
        c.SetStockHalt,
        lambda w: c.SetStockHalt(w.take(s.CLASS), halted),
        lambda x: (x.option_class,),
        {"option_class": s.CLASS.names},
        when=lambda x: x.halted == halted,
    )


WORDS: Final = (
    Word(
        "away",
        "EXCHANGE SERIES QTY@BID|- QTY@OFFER|-",
        "Sets another exchange's quote. Exchanges need no declaration.",
        c.AwayQuote,
        lambda w: c.AwayQuote(w.take(s.EXCHANGE), w.take(s.SERIES), w.take(s.BID), w.take(s.OFFER)),
        lambda x: (x.exchange, x.series, s.lot_text(x.bid), s.lot_text(x.offer)),
        {"series": s.SERIES.names},
    ),
    _state_word("open", "open", "Opens at once, with no rotation. Crossed interest trades."),
    _state_word("halt", "halted", "Halts trading."),
    _state_word("close", "closed", "Closes for the day. Only gtc orders stay."),
    Word(
        "rotate",
        "CLASS|SERIES",
        "Starts the opening rotation in each series that is not open.",
        c.Rotate,
        lambda w: c.Rotate(w.take(s.LISTED)),
        lambda x: (x.target,),
        {"target": s.LISTED.names},
    ),
    _stock_halt_word("stock-halt", True, "The stock is halted, and its options with it."),
    _stock_halt_word("stock-resume", False, "The stock trades again. Its halted series rotate."),
    Word(
        "luld",
        "CLASS limit|straddle|normal",
        "Puts the underlying stock into a Limit or Straddle State, or out of it.",
        c.SetLuld,
        lambda w: c.SetLuld(w.take(s.CLASS), w.take(choice("a state", get_args(LuldState)))),
        lambda x: (x.option_class, x.state),
        {"option_class": s.CLASS.names},
    ),
    Word(
        "stock",
        "CLASS BID OFFER [bands=LOWER/UPPER]",
        "Quotes the underlying stock. With bands, it also sets the LULD state.",
        c.StockQuote,
        _stock,
        lambda x: (
            *(x.option_class, dollars(x.bid), dollars(x.offer)),
            *s.option_words(bands=x.bands and "/".join(map(dollars, x.bands))),
        ),
        {"option_class": s.CLASS.names},
    ),
    Word(
        "router",
        "down|up",
        "Starts or ends an outage of the router.",
        c.SetRouter,
        lambda w: c.SetRouter(w.take(choice("a router's state", {"down": False, "up": True}))),
        lambda x: ("up" if x.up else "down",),
    ),
    Word(
        "wait",
        "DURATION",
        "Moves the clock on, by 150ms or 2s say, and fires every timer that falls due.",
        c.Wait,
        lambda w: c.Wait(w.take(s.DURATION)),
        lambda x: (duration(x.ms),),
    ),
)
