"""The Operations screen's panels, which importing registers."""

from webui.operations.panels import agreements, incidents, market, menu, surveillance

__all__ = ["agreements", "incidents", "market", "menu", "surveillance"]
