"""The floor's panels, which importing registers."""

from webui.floor.panels import chain, classes, feed, ladder, orders, records, why

__all__ = ["chain", "classes", "feed", "ladder", "orders", "records", "why"]
