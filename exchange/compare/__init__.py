"""The same commands run under two sets of filings or parameters."""

from exchange.compare.report import Comparison
from exchange.compare.run import compare
from exchange.compare.variants import Variant

__all__ = ["Comparison", "Variant", "compare"]
