"""The form that every order ticket builds on."""

from exchange.explain.told import Told
from webui.base.command_forms import CommandForm, visible_events
from webui.base.tickets.order_steps import order_steps
from webui.base.tickets.visible_market import Entry
from webui.runtime.messages import Receipt


class TicketForm(CommandForm):
    """Enters one order, whose outcome can be previewed."""

    price_field = "price"

    def command(self) -> Entry:
        raise NotImplementedError

    def confirmation(self, receipt: Receipt) -> list[Told]:
        """The order's outcome, worded as the preview is so that the two can be compared."""
        events = visible_events(receipt.events, self.acting_member, self.seat.xray)
        steps = list(order_steps(events, receipt.order))
        if not steps:
            return super().confirmation(receipt)
        text = ", then ".join(step.text for step in steps)
        return [Told(f"Order {receipt.order}: {text}.", steps[-1].rule)]
