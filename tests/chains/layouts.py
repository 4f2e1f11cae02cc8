"""Writes one known chain in a layout drawn from a seed."""

import csv
import io
import math
import random
from datetime import date

TODAY, STOCK, EXPIRIES = date(2027, 1, 4), 50.10, (date(2027, 1, 15), date(2027, 2, 19))
STRIKES = (45, 47.5, 50, 52.5, 55)
NAMES = {
    "root": ("Symbol", "ticker", "act_symbol", "Underlying", "Wert"),
    "contract": ("Contract", "option_symbol", "Description", "Kennung"),
    "date": ("Date", "quote_date", "dtTrade", "AsOf", "Datum"),
    "expiry": ("Expiration", "exdate", "expirDate", "MATURITY", "Verfall"),
    "right": ("Type", "cp_flag", "PutCall", "Art"),
    "strike": ("Strike", "strike_price", "Exercise Price", "K"),
    "stock": ("Spot", "stkPx", "Price of Underlying", "UnderlyingPrice"),
}
QUOTES = (
    ("Bid", "Ask", "Bid Size", "Ask Size"),
    ("best_bid", "best_offer", "bid_qty", "offer_qty"),
    ("PX_BID", "PX_ASK", "BID_SIZE", "ASK_SIZE"),
    ("bidprice", "askprice", "bidsz", "asksz"),
    ("Geld", "Brief", None, None),
)
DATES = ("%Y-%m-%d", "%Y%m%d", "%m/%d/%Y", "%d/%m/%Y", "%d.%m.%Y", "%d-%b-%Y", "%b %d, %Y")
SYMBOLS = (
    "WDG{0:%y%m%d}{1}{3:08d}", "WDG   {0:%y%m%d}{1}{3:08d}", ".WDG{0:%y%m%d}{1}{2:g}",
    "WDG {0:%y%m%d}{1}{3}", "WDG_{0:%m%d%y}{1}{2:g}", "WDG US {0:%m/%d/%y} {1}{2:g} Equity",
    "WDG {0:%d%b%y} {2:g} {1}", "WDG|{0:%Y%m%d}|{2:.2f}{1}",
)  # fmt: skip


def _quote(expiry, right, strike):
    """A bid and an ask in cents that keep put-call parity, and their sizes."""
    width = (expiry - TODAY).days ** 0.5 / 2
    call = width * math.log1p(math.exp((STOCK - strike) / width))
    middle = round(100 * (call if right == "call" else call - STOCK + strike))
    return middle - 3, middle + 4, middle % 37 + 1, middle % 53 + 1


CHAIN = {(e, r, k): _quote(e, r, k) for e in EXPIRIES for r in ("call", "put") for k in STRIKES}


def written(seed):
    """The file's bytes, and the optional facts that it holds."""
    draw = random.Random(seed)
    pick, chance = draw.choice, lambda share: draw.random() < share
    name = {field: pick(names) for field, names in NAMES.items()}
    quote_names, dates, symbol = pick(QUOTES), pick(DATES), pick(SYMBOLS)
    delimiter = pick(",,;\t|")
    mark = pick(".,") if delimiter == ";" else "."
    strike_scale, price_scale = pick((1, 1, 1, 100, 1000)), pick((1, 1, 1, 1, 1, 100))
    rights = pick((("C", "P"), ("Call", "Put"), ("CE", "PE"), ("call", "put")))
    rights = dict(zip(("call", "put"), rights, strict=True))
    paired, has_symbols = chance(0.4), chance(0.3)
    has_terms = not has_symbols or chance(0.5)
    holds = {fact for fact in ("date", "stock", "root", "sizes") if chance(0.7)}
    holds -= set() if quote_names[2] else {"sizes"}
    label = pick(("{1}", "{0} {1}", "{1}_{0}", "{0[0]}_{1}")) if paired else "{1}"

    def figure(value, places=2):
        return f"{value:.{places}f}".replace(".", mark)

    def price(cents):
        return str(cents) if price_scale == 100 else figure(cents / 100)

    own = [(quote_names[n], lambda s, n=n: price(CHAIN[s][n])) for n in (0, 1)]
    if "sizes" in holds:
        own += [(quote_names[n], lambda s, n=n: CHAIN[s][n]) for n in (2, 3)]
    if has_symbols:
        own.append(
            (
                name["contract"],
                lambda s: symbol.format(s[0], s[1][0].upper(), s[2], int(s[2] * 1e3)),
            )
        )
    decoys = [
        (pick(("Last", "Letzter")), lambda s: price(CHAIN[s][0] + draw.randint(-2, 9))),
        ("Low", lambda s: price(CHAIN[s][0] - 1)),
        ("High", lambda s: price(CHAIN[s][1] + 9)),
        (pick(("Volume", "Umsatz")), lambda s: draw.randint(0, 900)),
        ("Bid IV", lambda s: figure(draw.uniform(0.2, 0.4))),
        ("Ask Exch", lambda s: pick("CPX")),
        ("Last Trade Date", lambda s: f"{date(2026, 12, draw.randint(14, 31)):{dates}}"),
    ]
    own += draw.sample(decoys, draw.randint(0, 4))
    draw.shuffle(own)
    shared = [
        ("Currency", lambda s: "USD"),
        ("Ex-Div Date", lambda s: f"{date(2027, 3, 19):{dates}}"),
        ("Strike Distance", lambda s: figure(abs(s[2] - STOCK))),
        ("DTE", lambda s: (s[0] - TODAY).days),
    ]
    shared = draw.sample(shared, draw.randint(0, 2))
    facts = {"date": f"{TODAY:{dates}}", "stock": figure(STOCK), "root": "WDG"}
    shared += [(name[fact], lambda s, f=fact: facts[f]) for fact in facts if fact in holds]
    if has_terms:
        shared.append((name["expiry"], lambda s: f"{s[0]:{dates}}"))
        shared.append(
            (name["strike"], lambda s: figure(s[2] * strike_scale, 2 * (strike_scale < 2)))
        )
        shared += [] if paired else [(name["right"], lambda s: rights[s[1]])]
    columns = [(title, None, cell) for title, cell in shared]
    draw.shuffle(columns)
    if paired:
        left, right = (
            [(label.format(side, title), side, cell) for title, cell in own]
            for side in draw.sample(("call", "put"), 2)
        )
        columns = [*left, *columns, *right[:: pick((1, -1))]]
    else:
        columns += [(title, None, cell) for title, cell in own]
        draw.shuffle(columns)
    series = [each for each in CHAIN if not paired or each[1] == "call"]
    if chance(0.3):
        draw.shuffle(series)
    out = io.StringIO()
    out.write(pick(("", "", "Option chain export\n\n")))
    case = pick((str, str, str.upper, str.lower))
    rows = [[cell((e, side or r, k)) for _, side, cell in columns] for e, r, k in series]
    csv.writer(out, delimiter=delimiter).writerows([[case(c[0]) for c in columns], *rows])
    return out.getvalue().encode(pick(("utf-8", "utf-8-sig", "utf-16"))), holds
