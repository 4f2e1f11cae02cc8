"""A broken invariant."""


class Breach(Exception):
    def __init__(self, invariant: str, detail: str) -> None:
        super().__init__(f"{invariant}: {detail}")
        self.invariant = invariant
        self.detail = detail


def require(holds: object, invariant: str, detail: object) -> None:
    if not holds:
        raise Breach(invariant, str(detail))
