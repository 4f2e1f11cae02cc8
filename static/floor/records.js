// My orders and the other records: changing an order, "Why?", and enlarging the card.
import { select, watch } from "../base/live.js";
import { openDialog } from "../base/widgets.js";
import { toast } from "../base/commands.js";
import { byId, onClick } from "./dom.js";
import { asked } from "./selection.js";
import { startTicket } from "./tickets.js";

function explain(order) {
  select({ options: { why: order } });
  openDialog(byId("why"));
}

onClick("[data-why]", ({ dataset }) => explain(dataset.why));
if (asked.order) explain(asked.order);

// A walkthrough opens as the floor is being looked at. Its links are the same for everyone until one is used.
for (const type of ["pointerdown", "focusin", "click"]) {
  document.addEventListener(type, ({ target }) => {
    const link = target.closest?.("a[data-walk]");
    if (!link) return;
    const looking = { at: watch.at ?? "", view: watch.xray ? "" : "member", member: watch.member };
    link.search = new URLSearchParams(Object.entries(looking).filter(([, value]) => value !== ""));
  });
}

onClick("[data-change]", ({ dataset: { change, qty, price } }) => {
  const dialog = byId("change");
  const form = dialog.querySelector("form");
  dialog.querySelector("h2 span").textContent = change;
  form.querySelector(".outcome").replaceChildren();
  openDialog(dialog);
  startTicket(form, { order: change, qty, price }, "qty");
});

byId("change")?.addEventListener("command", ({ detail, currentTarget }) => {
  if (detail.kind !== "done") return;
  currentTarget.close();
  toast(detail.outcome);
});

onClick("[data-requote]", ({ dataset }) => {
  const { requote: series, bid, bidQty, offer, offerQty } = dataset;
  select({ series });
  startTicket(byId("quote-ticket"), { bid, bid_qty: bidQty, offer, offer_qty: offerQty }, "bid");
});

onClick("#enlarge", (button) => button.setAttribute("aria-pressed", button.getAttribute("aria-pressed") === "false"));
