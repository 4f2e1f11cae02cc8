"""Events as plain sentences, and what a member may see of them."""

from exchange.explain.feed import is_quiet, untold_trades
from exchange.explain.member_view import visible
from exchange.explain.sentences import because, sentence
from exchange.explain.shares import holder, working

__all__ = ["because", "holder", "is_quiet", "sentence", "untold_trades", "visible", "working"]
