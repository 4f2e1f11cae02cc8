// My orders and the other records: requoting, "Why?", and enlarging the card.
import { select, watch } from "../base/live.js";
import { openDialog } from "../base/widgets.js";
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

onClick("[data-requote]", ({ dataset }) => {
  const { requote: series, bid, bidQty, offer, offerQty } = dataset;
  select({ series });
  startTicket(byId("quote-ticket"), { bid, bid_qty: bidQty, offer, offer_qty: offerQty }, "bid");
});

onClick("#enlarge", (button) => button.setAttribute("aria-pressed", button.getAttribute("aria-pressed") === "false"));
