"""Every reason that an event can give, each tied to the rule that it cites."""

from enum import StrEnum
from typing import Final, NamedTuple

from exchange.model.terms import Broadcast

Figures = dict[str, int | str | None]


class Reason(StrEnum):
    """A value is the rule id, a space, and what happened under that rule."""

    def __init__(self, value: str) -> None:
        self.rule = value.partition(" ")[0]

    # Running the sandbox, which is no rule of the exchange
    RULES_CHOSEN = "sandbox rules-chosen"
    RULES_TOO_LATE = "sandbox rules-too-late"
    CLASS_LISTED = "sandbox class-listed"
    SERIES_LISTED = "sandbox series-listed"
    MEMBER_ADDED = "sandbox member-added"
    SECOND_PMM = "sandbox second-pmm"
    NAME_UNKNOWN = "sandbox name-unknown"
    NAME_TAKEN = "sandbox name-taken"
    NEW_DAY = "sandbox new-day"
    DATE_PASSED = "sandbox date-passed"
    AWAY_QUOTED = "sandbox away-quoted"
    OUTSIDE_QUOTE_CROSSED = "sandbox outside-quote-crossed"
    STOCK_QUOTED = "sandbox stock-quoted"
    NOT_HELD = "sandbox not-held"
    NOTHING_TO_ANSWER = "sandbox nothing-to-answer"
    # These four cite the parameter's own rule
    PARAMETER_SET = "sandbox parameter-set"
    PARAMETER_UNSET = "sandbox parameter-unset"
    PARAMETER_OUT_OF_RANGE = "sandbox parameter-out-of-range"
    PARAMETER_NOT_PER_SERIES = "sandbox parameter-not-per-series"

    # Entry, change and cancellation
    ACCEPTED = "711(a) accepted"
    RESTED = "711(a) rested"
    MODIFIED_IN_PLACE = "715 modified-in-place"
    MODIFIED_ANEW = "715 modified-anew"
    CANCELLED_BY_MEMBER = "715 cancelled-by-member"
    NOT_LIVE = "715 not-live"
    NOT_CHANGEABLE = "715 not-changeable"
    FLAGS_CLASH = "715 flags-clash"
    TOO_LARGE = "714(b)(3) too-large"
    OFF_INCREMENT = "710 off-increment"
    MINQTY_ENDED = "715(q) minqty-ended"
    DIRECTED_ENDED = "811 directed-ended"
    NOFLASH_NOT_ALLOWED = "1901.04 noflash-not-allowed"
    SPREAD_TOO_WIDE = "711(c) spread-too-wide"
    LIMIT_TOO_FAR = "714(b)(2) limit-too-far"

    # Order types
    IOC_BALANCE = "715 ioc-balance"
    FOK_UNFILLED = "715 fok-unfilled"
    ALO_WOULD_TAKE = "715 alo-would-take"
    RESERVE_REFRESHED = "715 reserve-refreshed"
    DAY_ENDED = "715 day-ended"
    MARKET_BALANCE = "715 market-balance"
    IOC_WOULD_TRADE_THROUGH = "714(a) ioc-would-trade-through"
    STOP_HELD = "715(d) stop-held"
    STOP_ELECTED = "715(d) stop-elected"
    CONTINGENT_BROADCAST = "717.04 contingent-broadcast"
    CONTINGENT_TAKES = "713.02 contingent-takes"
    MINIMUM_MET = "715(q) minimum-met"

    # Quotes
    QUOTED = "804(a) quoted"
    NOT_APPOINTED = "804(a) not-appointed"
    QUOTE_CROSSED = "804(b) quote-crossed"
    QUOTE_LOCKS_AWAY = "1902 quote-locks-away"
    OWN_INTEREST = "804.03 own-interest"
    RISK_SET = "804(g)(1) risk-set"
    RISK_EXCEEDED = "804(g)(1) risk-exceeded"
    RISK_REMOVED = "804(g)(1) risk-removed"
    MARKET_WIDE_SET = "804(g)(2) market-wide-set"
    GEMINI_REMOVAL = "804(g)(2) gemini-removal"
    MARKET_WIDE_EXCEEDED = "804(g)(2) market-wide-exceeded"
    MARKET_WIDE_REMOVED = "804(g)(2) market-wide-removed"
    AWAITING_REENTRY = "804(g)(2) awaiting-reentry"
    REENTERED = "804(g)(2) reentered"
    NOT_REMOVED = "804(g)(2) not-removed"
    NOT_A_MARKET_MAKER = "804(a) not-a-market-maker"

    # Allocation at one price
    ALLOCATED = "713 allocated"
    CUSTOMER_FIRST = "713.01(a) customer-first"
    PRO_RATA = "713.01(a) pro-rata"
    HIDDEN_CUSTOMER = "713.01(a) hidden-customer"
    HIDDEN_PRO_RATA = "713.01(a) hidden-pro-rata"
    PMM_ENTITLEMENT = "713.01(b) pmm-entitlement"
    SMALL_ORDER = "713.01(c) small-order"
    PREFERRED = "713.03 preferred"
    CONTINGENT_LAST = "713.02 contingent-last"
    LEGGING_LAST = "O3.7(k)(3) legging-last"

    # The Acceptable Trade Range
    RANGE_REACHED = "714(b)(1)(ii) range-reached"
    POSTED = "O3.15 posted"
    POSTING_ENDED = "O3.15 posting-ended"

    # Opening, halts and LULD
    OPENED = "701 opened"
    OPENING_PRICE = "701 opening-price"
    OPENING_TRADE = "701 opening-trade"
    STILL_MARKETABLE = "701 still-marketable"
    ROTATION_STARTED = "701 rotation-started"
    ROTATION_WAITING = "701 rotation-waiting"
    ROTATION_SET_BACK = "701 rotation-set-back"
    ROTATION_STOPPED = "701 rotation-stopped"
    IMBALANCE = "701 imbalance"
    OPENS_WITH_NO_TRADE = "701 opens-with-no-trade"
    OPENS_AT_ONCE = "701 opens-at-once"
    OPENS_IN_RANGE = "701 opens-in-range"
    OPENING_FORCED = "701 opening-forced"
    BEYOND_OPENING_RANGE = "701 beyond-opening-range"
    CLOSED = "701 closed"
    CLOSE_CANCELS = "701 close-cancels"
    IOC_NOT_OPEN = "702(a)(3) ioc-not-open"
    HALTED = "702(a)(3) halted"
    STOCK_HALTED = "702(a)(3) stock-halted"
    STOCK_RESUMED = "702(a)(3) stock-resumed"
    STOCK_HALT_NO_OPENING = "702(a)(3) stock-halt-no-opening"
    HALT_CANCELS_QUOTE = "702(a)(3) halt-cancels-quote"
    EXPOSURE_INTERRUPTED = "702(a)(3) exposure-interrupted"
    LULD_CHANGED = "702(d) luld-changed"
    LULD_NO_OPENING = "702(d)(1) luld-no-opening"
    LULD_MARKET_ORDER = "702(d)(2) luld-market-order"
    LULD_STOP_ORDER = "702(d)(3) luld-stop-order"
    LULD_WIDTH_EXCUSED = "702(d)(4) luld-width-excused"

    # Exposure and routing
    FLASH_STARTED = "1901.02 flash-started"
    FLASH_AWAY_MOVED = "1901.02 flash-away-moved"
    FLASH_REPRICED = "1901.02 flash-repriced"
    FLASH_CONTRA_ARRIVED = "1901.02 flash-contra-arrived"
    ROUTED = "1901.02(d) routed"
    ROUTED_NOFLASH = "1901.04(a) routed-noflash"
    ROUTED_SWEEP = "1901.05(a) routed-sweep"
    SWEEP_BALANCE = "1901.05(a) sweep-balance"
    DO_NOT_ROUTE = "1903(b) do-not-route"
    ROUTER_CHANGED = "1903.02 router-changed"
    ROUTER_DOWN = "1903.02 router-down"
    MARKET_ACCESS = "1903(d) market-access"
    AWAY_FILL = "1903(f) away-fill"
    CANCEL_AWAITS_ANSWER = "1903(f) cancel-awaits-answer"
    ROUTE_RETURNED = "1903 route-returned"
    ERROR_POSITION = "1904(b) error-position"

    # Auctions. Those under 716 cite the mechanism's own rule
    AUCTION_STARTED = "716 auction-started"
    AUCTION_EXPIRED = "716 auction-expired"
    AUCTION_WITHDRAWN = "716 auction-withdrawn"
    AUCTION_NOT_EAM = "716 auction-not-eam"
    AUCTION_NOT_OPEN = "716 auction-not-open"
    AUCTION_RUNNING = "716 auction-running"
    AUCTION_TOO_SMALL = "716 auction-too-small"
    AUCTION_OUTSIDE_NBBO = "716 auction-outside-nbbo"
    AUCTION_LEG_NOT_OPEN = "716 auction-leg-not-open"
    AUCTION_LEG_TOO_SMALL = "716 auction-leg-too-small"
    AUCTION_NET_PRICE = "716 auction-net-price"
    SHARE_OUT_OF_RANGE = "716 share-out-of-range"
    CONTRA_SIZES = "716 contra-sizes"
    CONTRA_MARKET_MAKER = "716 contra-market-maker"
    CONTRA_SHARED = "716 contra-shared"
    RESPONSE_AT_COMPLEX_BOOK = "716 response-at-complex-book"
    PRICED_FOR_LEGS = "716 priced-for-legs"
    TAKES_NO_PART = "716 takes-no-part"
    CROSS_UNFILLED = "716 cross-unfilled"
    RESPONSE_TOO_LARGE = "716 response-too-large"
    RESPONSE_UNUSED = "716 response-unused"
    RESPONSE_AT_NBBO = "716 response-at-nbbo"
    CONTRA_UNUSED = "716 contra-unused"
    AUCTION_THROUGH_AWAY = "716 auction-through-away"
    AUCTION_ALLOCATED = "716 auction-allocated"
    AUCTION_CUSTOMER = "716 auction-customer"
    AUCTION_PRO_RATA = "716 auction-pro-rata"
    GUARANTEE = "716 guarantee"
    AUTO_MATCH = "716 auto-match"
    CONTRA_TAKES_REST = "716 contra-takes-rest"
    PIM_SMALL_ORDER = "723(b)(1) pim-small-order"
    PIM_FINED = "723(b)(1) pim-fined"
    FINE_DUE = "1614(d)(4) fine-due"
    PIM_PRICE = "723(b)(2) pim-price"
    PIM_FIXED = "723(b)(4) pim-fixed"
    CONTRA_IMPROVED = "723(b)(4) contra-improved"
    PIM_RESPONSE_PRICE = "723(c) pim-response-price"
    PIM_RESPONSE_FIXED = "723(c) pim-response-fixed"
    PIM_SAME_SIDE_ARRIVED = "723(d) pim-same-side-arrived"
    PIM_CONTRA_ARRIVED = "723(d) pim-contra-arrived"
    PIM_COMPLEX_ARRIVED = "723(d) pim-complex-arrived"
    STRATEGY_PIM_TRADE = "723(d) strategy-pim-trade"
    PIM_MIDPOINT = "723(d) pim-midpoint"
    PIM_NO_MIDPOINT = "723(d) pim-no-midpoint"
    PIM_BEFORE_HALT = "723(d) pim-before-halt"
    PIM_HALTED = "723(d)(5) pim-halted"
    BLOCK_PRICE = "716(c) block-price"
    BLOCK_BALANCE = "716(c) block-balance"
    BLOCK_HALTED = "716(c)(3) block-halted"
    FACILITATION_CUSTOMER = "716(d) facilitation-customer"
    STRATEGY_FACILITATION_TRADE = "716(d) strategy-facilitation-trade"
    FACILITATION_HALTED = "716(d)(3)(iv) facilitation-halted"
    SOLICITED_CROSS = "716(e) solicited-cross"
    SOLICITED_DISPLACED = "716(e) solicited-displaced"
    SOLICITATION_BLOCKED = "716(e) solicitation-blocked"
    SOLICITATION_OUTSIDE_BBO = "716(e) solicitation-outside-bbo"
    STRATEGY_SOLICITATION_TRADE = "716(e) strategy-solicitation-trade"
    SOLICITATION_HALTED = "716(e)(2)(iv) solicitation-halted"

    # Complex orders
    STRATEGY_DEFINED = "722(a) strategy-defined"
    STRATEGY_LEGS = "722(a) strategy-legs"
    STRATEGY_NOT_LOWEST_TERMS = "722(a) strategy-not-lowest-terms"
    STRATEGY_TOO_WIDE = "722(a) strategy-too-wide"
    UNDER_LEAST_PRICE = "722(a) under-least-price"
    OUTSIDE_STRATEGY_BOUNDS = "O3.16(b) outside-strategy-bounds"
    COMPLEX_BOOK_TRADE = "722(b)(2) complex-book-trade"
    NO_LEG_PRICES = "722(b)(2) no-leg-prices"
    NO_STOCK_QUOTE = "722(b)(2) no-stock-quote"
    CUSTOMER_IN_LEGS = "722(b)(2) customer-in-legs"
    LEGGED_IN = "722(b)(3) legged-in"
    TOO_MANY_LEGS_TO_LEG_IN = "722(b)(3) too-many-legs-to-leg-in"
    NO_WHOLE_UNIT = "722(b)(3) no-whole-unit"
    ONE_WAY_LEGS = "O3.14(d)(3)(A) one-way-legs"
    PRICE_LIMIT = "O3.16(a) price-limit"
    COMPLEX_PRICE_LEVELS = "714(b)(4) complex-price-levels"
    COMPLEX_EXPOSED = "722(b)(3)(iii) complex-exposed"
    EXPOSED_ORDER_CHANGED = "722(b)(3)(iii) exposed-order-changed"

    # Legging orders
    LEGGING_GENERATED = "O3.7(k)(1) legging-generated"
    LEGGING_IMPROVED = "O3.7(k)(1) legging-improved"
    LEGGING_SHRUNK = "O3.7(k)(1) legging-shrunk"
    LEGGING_NO_OTHER_LEG = "O3.7(k)(1) legging-no-other-leg"
    LEGGING_NO_PRICE = "O3.7(k)(1) legging-no-price"
    LEGGING_BEHIND_BBO = "O3.7(k)(1) legging-behind-bbo"
    LEGGING_CROSSES_BBO = "O3.7(k)(1) legging-crosses-bbo"
    LEGGING_ONE_LEG_ONLY = "O3.7(k)(1) legging-one-leg-only"
    LEGGING_OFF = "O3.7(k) legging-off"
    LEGGING_AT_LIMIT = "O3.7(k) legging-at-limit"
    LEGGING_LOCKS_AWAY = "O3.7(k)(2)(i) legging-locks-away"
    LEGGING_DURING_AUCTION = "O3.7(k)(2)(ii) legging-during-auction"
    LEGGING_DURING_POSTING = "O3.7(k)(2)(ii) legging-during-posting"
    LEGGING_OUTSIDE_LIMITS = "O3.7(k)(2)(iii) legging-outside-limits"
    LEGGING_PRICE_TAKEN = "O3.7(k)(2)(iv) legging-price-taken"
    LEGGING_ONE_WAY = "O3.7(k)(2)(v) legging-one-way"
    LEGGING_NOT_OPEN = "O3.7(k)(2)(vi) legging-not-open"
    LEGGING_EXECUTED = "O3.7(k)(3) legging-executed"
    LEGGING_PAIRED = "O3.7(k)(3) legging-paired"
    LEGGING_OTHER_EXECUTED = "O3.7(k)(3) legging-other-executed"
    LEGGING_CANNOT_COMPLETE = "O3.7(k)(3) legging-cannot-complete"
    LEGGING_OUTBID = "O3.7(k)(4)(i) legging-outbid"
    LEGGING_LOCKED_BY_AWAY = "O3.7(k)(4)(i) legging-locked-by-away"
    LEGGING_NET_LOST = "O3.7(k)(4)(ii) legging-net-lost"
    LEGGING_PARENT_TRADED = "O3.7(k)(4)(iii) legging-parent-traded"
    LEGGING_PARENT_CHANGED = "O3.7(k)(4)(iv) legging-parent-changed"
    LEGGING_LEFT_LIMITS = "O3.7(k)(4)(v) legging-left-limits"
    LEGGING_AUCTION_STARTED = "O3.7(k)(4)(vi) legging-auction-started"
    LEGGING_REPLACED = "O3.7(k)(4)(vii) legging-replaced"

    # Surveillance
    QUOTE_TOO_WIDE = "803(b)(4) quote-too-wide"
    OWN_AGENCY_ORDER = "717(d) own-agency-order"
    OWN_AGENCY_CONTINGENT = "717.04 own-agency-contingent"

    # The back office
    INCIDENT_OPENED = "1904(a) incident-opened"
    INCIDENT_CLOSED = "1904(a) incident-closed"
    INCIDENT_OVER = "1904(a) incident-over"
    ORDER_FINISHED = "1904(a) order-finished"
    IN_OTHER_INCIDENT = "1904(a) in-other-incident"
    INCIDENT_CANCELS = "1904(a) incident-cancels"
    NOTICE = "1904(a) notice"
    ORDERS_AFFECTED = "1904(a) orders-affected"
    LOCKED_IN = "1904(b)(1) locked-in"
    NOT_OWN_TRADE = "1904(b)(2) not-own-trade"
    TRANSFER_REFUSED = "1904(b)(2) transfer-refused"
    ALREADY_ASSUMED = "1904(b)(3) already-assumed"
    SIDE_ASSUMED = "1904(b)(3) side-assumed"
    SIDE_GIVEN_UP = "1904(b)(3) side-given-up"
    ANSWERS_AWAITED = "1904(c) answers-awaited"
    NO_POSITIONS = "1904(c) no-positions"
    POSITIONS_LEFT = "1904(c) positions-left"
    MUST_LIQUIDATE = "1904(c) must-liquidate"
    MUST_ASSIGN = "1904(c) must-assign"
    ASSIGNING = "1904(c) assigning"
    ASSIGNED_OUT = "1904(c) assigned-out"
    ASSIGNED = "1904(c) assigned"
    LIQUIDATING = "1904(c) liquidating"
    LIQUIDATED = "1904(c) liquidated"
    NOT_WITH_BROKER = "1904(c) not-with-broker"
    ERROR_BOOKED = "1904(d) error-booked"
    HANDLER_ERROR_BOOKED = "1905 handler-error-booked"
    HANDLER_TAKES_NO_TRADES = "1905 handler-takes-no-trades"
    HANDLER_ALWAYS_LIQUIDATES = "1905 handler-always-liquidates"
    HANDLER_LIQUIDATING = "1905 handler-liquidating"
    HANDLER_LIQUIDATED = "1905 handler-liquidated"
    NO_SUCH_TRADE = "sandbox no-such-trade"
    NO_CLOSING_PRICE = "sandbox no-closing-price"
    NOT_A_PARTY = "711(b) not-a-party"
    ALREADY_NULLIFIED = "711(b) already-nullified"
    NOT_PROPOSED = "711(b) not-proposed"
    NULLIFY_ASSUMED = "711(b) nullify-assumed"
    NULLIFY_AGREED = "711(b) nullify-agreed"
    NULLIFY_ASKED = "711(b) nullify-asked"
    NULLIFY_DROPPED = "711(b) nullify-dropped"
    NULLIFIED = "711(b) nullified"
    POSITION_REVERSED = "711(b) position-reversed"
    CLAIM_FAULT_ELSEWHERE = "705(d) claim-fault-elsewhere"
    CLAIM_IN_FULL = "705(d) claim-in-full"
    CLAIM_SHARED = "705(d) claim-shared"
    CLAIM_DENIED = "705(d) claim-denied"
    CLAIM_UNCAPPED = "705(d)(4) claim-uncapped"
    APPLICANT_IS_AFFILIATE = "312(a) applicant-is-affiliate"
    APPLICANT_OWNS_TOO_MUCH = "312(a) applicant-owns-too-much"
    EXCHANGE_OWNS_APPLICANT = "312(a) exchange-owns-applicant"
    ADMITTED = "312(a) admitted"
    DIRECTOR_IS_NO_TIE = "312(b) director-is-no-tie"
    QUOTING_REVIEWED = "804(e) quoting-reviewed"
    QUOTED_TOO_LITTLE = "804(e) quoted-too-little"
    ROUTER_TESTED = "1903.03 router-tested"
    TEST_IN_FUTURE = "1903.03 test-in-future"
    TEST_OVERDUE = "1903.03 test-overdue"

    # Before SR-ISE-2016-27
    ROUTE_RELEASED = "1904(b) route-released"
    HANDLER_ERROR_POSITION = "1905 handler-error-position"

    # Before SR-ISE-2017-03
    PRICE_LEVELS = "714(b)(1) price-levels"
    OLD_COMPLEX_PRICE_LEVELS = "714(b)(1) old-complex-price-levels"
    ROTATION_AWAITS_PMM = "803(c)(2) rotation-awaits-pmm"
    HELD_FOR_PMM = "803(c)(1) held-for-pmm"
    PMM_FILL = "803(c)(1) pmm-fill"
    PMM_FILL_PRICE = "803(c)(1) pmm-fill-price"
    PMM_FILL_NOT_OPEN = "803(c)(1) pmm-fill-not-open"
    PMM_RELEASED = "803(c)(1) pmm-released"
    MORE_THAN_HELD = "803(c)(1) more-than-held"
    OLD_LULD_MARKET_ORDER = "703A(b)(1) old-luld-market-order"
    OLD_LULD_STOP_ORDER = "703A(b)(2) old-luld-stop-order"
    OLD_LULD_WIDTH_EXCUSED = "703A(c) old-luld-width-excused"
    BACKUP_ENDED = "803.03 backup-ended"
    BACKUP_NOT_CMM = "803.03 backup-not-cmm"
    BACKUP_VOLUNTEERED = "803.03 backup-volunteered"
    BACKUP_CHOSEN = "803.03 backup-chosen"
    BACKUP_STEPPED_DOWN = "803.03 backup-stepped-down"

    # Before Rule 811 was deleted
    DIRECTED_ELECTION = "811(b) directed-election"
    DIRECTED_NOT_ACCEPTING = "811(b) directed-not-accepting"
    DIRECTED_NOT_EAM = "811(a) directed-not-eam"
    DIRECTED_HELD = "811(c)(3) directed-held"
    DIRECTED_RELEASED = "811(c)(3) directed-released"
    DIRECTED_WHOLE = "811(c)(3) directed-whole"
    DIRECTED_INTO_PIM = "811(c)(3) directed-into-pim"
    DIRECTED_PIM_TERMS = "811(c)(3) directed-pim-terms"
    DIRECTED_QUOTE_WORSENED = "811(c)(3)(i) directed-quote-worsened"
    DIRECTED_TIMED_OUT = "811(c)(3)(ii) directed-timed-out"
    DIRECTED_GUARANTEE = "811(d) directed-guarantee"
    PIM_WORSE_THAN_GUARANTEE = "811(d) pim-worse-than-guarantee"
    DIRECTED_GUARANTEE_FILL = "811(d) directed-guarantee-fill"
    DIRECTED_LAST = "811(e)(1) directed-last"
    DIRECTED_BROADCAST = "811(e)(1)(i) directed-broadcast"
    DIRECTED_GUARANTEE_BROADCAST = "811(e)(2)(i) directed-guarantee-broadcast"
    DIRECTED_TRADED_EARLY = "811(e)(2)(ii) directed-traded-early"
    DIRECTED_AWAY_BROADCAST = "811(e)(3) directed-away-broadcast"


# The rule that a shared auction reason cites, for each kind of broadcast.
BROADCAST_RULES: Final[dict[Broadcast, str]] = {
    "pim": "723(d)",
    "block": "716(c)",
    "facilitate": "716(d)",
    "solicit": "716(e)",
    "flash": "1901.02",
    "directed": "811(e)",
    "complex": "722(b)(3)(iii)",
}

STRATEGY_AUCTION_TRADES: Final[dict[Broadcast, Reason]] = {
    "pim": Reason.STRATEGY_PIM_TRADE,
    "facilitate": Reason.STRATEGY_FACILITATION_TRADE,
    "solicit": Reason.STRATEGY_SOLICITATION_TRADE,
}

# The steps of one series' opening, from a rotation's first wait to the price.
OPENING_REASONS: Final = frozenset(
    {
        Reason.ROTATION_WAITING,
        Reason.ROTATION_AWAITS_PMM,
        Reason.ROTATION_SET_BACK,
        Reason.ROTATION_STOPPED,
        Reason.IMBALANCE,
        Reason.OPENS_WITH_NO_TRADE,
        Reason.OPENS_AT_ONCE,
        Reason.OPENS_IN_RANGE,
        Reason.OPENING_FORCED,
        Reason.OPENING_PRICE,
    }
)


class Why(NamedTuple):
    """A rule's answer: the reason, and the figures behind it."""

    reason: Reason
    figures: Figures
    cites: str = ""  # for a reason that several rules share, the one that applies

    def citing(self, rule: str) -> "Why":
        return Why(self.reason, self.figures, rule)


def why(reason: Reason, **figures: int | str | None) -> Why:
    return Why(reason, figures)
