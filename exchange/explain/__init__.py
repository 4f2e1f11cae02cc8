"""Events as plain sentences, and what a member may see of them."""

from exchange.explain.member_view import visible
from exchange.explain.sentences import because, is_quiet, sentence, working

__all__ = ["because", "is_quiet", "sentence", "visible", "working"]
