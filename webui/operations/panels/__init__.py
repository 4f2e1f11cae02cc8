"""The Operations screen's panels. Importing this package registers them."""

from webui.operations.panels import agreements, incidents, market, menu, surveillance

__all__ = ["agreements", "incidents", "market", "menu", "surveillance"]
