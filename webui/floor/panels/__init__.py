"""The floor's panels. Importing this package registers them."""

from webui.floor.panels import chain, classes, feed, ladder, orders, records, why

__all__ = ["chain", "classes", "feed", "ladder", "orders", "records", "why"]
