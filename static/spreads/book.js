// The complex book, the legging panel and the spread ticket, kept in step with the selection.
import { isEdited } from "../base/drafts.js";
import { select, watch } from "../base/live.js";
import { all, byId, onClick, onPanel } from "../floor/dom.js";
import { startTicket } from "../floor/tickets.js";

export const ticket = byId("spread-ticket");
let lastClass = watch.option_class;

const pickedParent = () => all("#legging [data-parent]").find((each) => each.dataset.parent === watch.order);

/** Marks the selected legging order's parent, and the price in the other leg that it leans on. */
function markParent() {
  for (const each of all("[data-parent]")) each.classList.toggle("picked", each.dataset.parent === watch.order);
  const legs = pickedParent() ? all("[data-leans-on]", pickedParent()) : [];
  const leg = legs.find((each) => each.dataset.leg === watch.series)?.dataset;
  for (const price of all("#chain [data-series]")) {
    price.classList.toggle("leaned-on", price.dataset.series === leg?.leansOn && price.dataset.side === leg.leaningSide);
  }
}

function showStrategy() {
  const choice = ticket?.elements.strategy;
  if (!choice) return;
  // With none selected, an edited ticket keeps the strategy that it was showing.
  const wanted = watch.strategy || (isEdited(ticket) && choice.value);
  choice.selectedIndex = Math.max(0, [...choice.options].findIndex((each) => each.value === wanted));
}

document.addEventListener("live:select", ({ detail }) => {
  const parent = "order" in detail && pickedParent();
  const changedClass = lastClass && lastClass !== watch.option_class;
  lastClass = watch.option_class;
  if (parent) {
    if (parent.dataset.strategy !== watch.strategy) select({ strategy: parent.dataset.strategy });
    parent.scrollIntoView({ block: "nearest" });
  } else if (changedClass && watch.strategy && !("strategy" in detail)) {
    select({ strategy: "" });
  }
  markParent();
  showStrategy();
});
for (const name of ["chain", "legging", "complex_book"]) onPanel(name, markParent);
onPanel("strategies", showStrategy);

onClick("#complex-book [data-net]", (price) => {
  const { direction, net } = price.dataset;
  select({ strategy: price.closest("[data-strategy]").dataset.strategy });
  startTicket(ticket, { direction, net, type: "limit" }, "qty");
});

ticket?.addEventListener("input", ({ target }) => {
  const { net, type } = ticket.elements;
  net.parentNode.hidden = net.disabled = type.value === "market";
  if (target.name === "strategy") select({ strategy: target.value });
});
