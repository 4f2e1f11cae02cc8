// The strategy builder. Its legs are one of the viewer's options, so the server can price them.
import { toast } from "../base/commands.js";
import { select, watch } from "../base/live.js";
import { reveal } from "../base/widgets.js";
import { all, byId, onClick, onPanel } from "../floor/dom.js";
import { startTicket } from "../floor/tickets.js";
import { ticket } from "./book.js";

const builder = byId("builder");
const define = byId("define");

/** Signed ratios by series, or by class for the stock. */
function legs() {
  const pairs = (watch.options.legs ?? "").matchAll(/(\S+) (\S+)/g);
  return new Map([...pairs].map(([, ratio, name]) => [name, Number(ratio)]));
}

function edit(change) {
  const edited = legs();
  change(edited);
  const kept = [...edited].filter(([, ratio]) => ratio);
  setLegs(kept.map(([name, ratio]) => `${ratio > 0 ? "+" : ""}${ratio} ${name}`).join(" "));
}

function setLegs(written) {
  select({ options: { legs: written } });
  define?.querySelector(".outcome").replaceChildren();
}

function showDraft() {
  const chosen = builder.hidden ? new Map() : legs();
  if (define) define.elements.legs.value = watch.options.legs ?? "";
  byId("reverse-legs").disabled = byId("clear-legs").disabled = !chosen.size;
  byId("add-stock").disabled = chosen.has(watch.option_class) || !watch.option_class;
  for (const price of all("#chain [data-series]")) {
    const { series, side } = price.dataset;
    if (chosen.get(series) * (side === "buy" ? 1 : -1) > 0) price.dataset.inDraft = side;
    else delete price.dataset.inDraft;
  }
}

const legOf = (element) => element.closest("[data-leg]").dataset.leg;

// The same price again adds one to the ratio, and the opposite one takes one away.
document.addEventListener("floor:pick", (event) => {
  if (builder.hidden) return;
  event.preventDefault();
  const { series, side } = event.detail;
  edit((each) => each.set(series, (each.get(series) ?? 0) + (side === "buy" ? 1 : -1)));
});
onClick("[data-build]", (button) => {
  const inside = builder.contains(button);
  if (button.dataset.build) setLegs(button.dataset.build);
  reveal(builder);
  if (!inside) byId(`${builder.id}-tab`).focus();
});
onClick("#draft [data-flip]", (button) => edit((each) => each.set(legOf(button), -each.get(legOf(button)))));
onClick("#draft [data-remove]", (button) => {
  edit((each) => each.delete(legOf(button)));
  byId(`${builder.id}-tab`).focus({ preventScroll: true });
});
onClick("#add-stock", () => edit((each) => each.set(watch.option_class, 1)));
onClick("#reverse-legs", () => edit((each) => each.forEach((ratio, name) => each.set(name, -ratio))));
onClick("#clear-legs", () => setLegs(""));
byId("draft").addEventListener("input", ({ target }) => {
  if (!target.validity.valid) return;
  edit((each) => each.set(legOf(target), Math.sign(each.get(legOf(target))) * target.valueAsNumber));
});
// A ratio left unfinished goes back to the one in use.
byId("draft").addEventListener("focusout", ({ target }) => {
  if (target.matches("input:invalid")) target.value = target.defaultValue;
});

define?.addEventListener("command", ({ detail }) => {
  if (detail.kind !== "done") return;
  toast(detail.outcome);
  define.elements.name.value = "";
  select({ strategy: detail.order });
  reveal(byId("complex-book"));
  startTicket(ticket, { direction: "buy", net: "", type: "limit" }, "net");
});

onPanel("chain", showDraft);
document.addEventListener("live:select", showDraft);
byId("spreads").addEventListener("shown", showDraft);
showDraft();
