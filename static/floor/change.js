// The form that changes an order, which may trade or go while the form is open.
import { toast } from "../base/commands.js";
import { warn } from "../base/drafts.js";
import { select } from "../base/live.js";
import { openDialog } from "../base/widgets.js";
import { byId, onClick, onPanel } from "./dom.js";
import { startTicket } from "./tickets.js";

const dialog = byId("change");
const form = byId("change-form");

/** A size that was left alone follows the order. One that was typed is checked before it is sent. */
function followFills(panel) {
  const { order, qty, offered_qty: offered } = form.elements;
  const now = panel.querySelector("[data-open]")?.dataset;
  if (now?.order !== order.value || now.open === offered.value || now.open === "0") return;
  if (qty.value === offered.value) qty.value = now.open;
  else warn(form, `The order now has ${now.open} open, not ${offered.value}.`);
  offered.value = now.open;
}

if (dialog) {
  onClick("[data-change]", ({ dataset: { change, qty, price } }) => {
    form.querySelector(".outcome").replaceChildren();
    form.elements.order.value = change;
    select({ options: { changing: change } });
    openDialog(dialog);
    startTicket(form, { offered_qty: qty, qty, price }, "qty");
  });
  onPanel("changing", followFills);
  dialog.addEventListener("shown", () => (dialog.querySelector("h2 span").textContent = form.elements.order.value));
  dialog.addEventListener("command", ({ detail }) => {
    if (detail.kind !== "done") return;
    dialog.close();
    toast(detail.outcome);
  });
}
