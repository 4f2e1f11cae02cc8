"""The wording of every reason, gathered by topic."""

from typing import Final

from exchange.explain import back_office
from exchange.explain.wording import Clauses

CLAUSES: Final[Clauses] = {**back_office.CLAUSES}
