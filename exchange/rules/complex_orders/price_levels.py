"""Rule 714(b)(4), and old 714(b)(1): at how many prices a leg may leg in during one pass."""

from exchange.model.reasons import Reason, Why, why
from exchange.rules.complex_orders.legging_in import Step
from exchange.state.market import Market


class PriceLevels:
    """The prices that one pass has used in each leg that is counted."""

    def __init__(self, market: Market, most: int) -> None:
        self._old = "protections" in market.before
        self._most = most
        self._used: dict[str, set[int]] = {}

    def allow(self, step: Step) -> bool:
        return all(len(prices) <= self._most for prices in self._after(step).values())

    def count(self, step: Step) -> None:
        self._used = self._after(step)

    def used_up(self) -> Why | None:
        """Why a balance is cancelled when the pass ends."""
        reason = Reason.OLD_COMPLEX_PRICE_LEVELS if self._old else Reason.COMPLEX_PRICE_LEVELS
        for name, prices in self._used.items():
            if len(prices) == self._most:
                return why(reason, leg=name, levels=self._most)
        return None

    def _after(self, step: Step) -> dict[str, set[int]]:
        return {
            leg.book.name: self._used.get(leg.book.name, set()) | {leg.price}
            for leg in step.legs
            if not (self._old and leg.book.sides[-leg.side].away)
        }
