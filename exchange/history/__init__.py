"""What became of each order, built from events and never read by the engine."""

from exchange.history.history import History
from exchange.history.records import Entry, Fill, Halt, Logged, OrderRecord, Position

__all__ = ["Entry", "Fill", "Halt", "History", "Logged", "OrderRecord", "Position"]
