// The auction ticket offers only the terms that its mechanism has, on a series or on a strategy.
import { select, watch } from "../base/live.js";
import { all, byId } from "../floor/dom.js";

const ticket = byId("auction-ticket");
let sizeTyped = false;
let wantedStrategy = "";

function show(control, shown) {
  control.parentNode.hidden = control.disabled = !shown;
}

function offerTerms() {
  const { mechanism, strategy, price, net, match, match_limit: limit, qty } = ticket.elements;
  // A market maker may start only a Block.
  if (mechanism.selectedOptions[0].disabled) mechanism.value = "block";
  for (const group of all("[data-mechanisms]", ticket)) {
    group.hidden = (group.control ?? group).disabled = !group.dataset.mechanisms.split(" ").includes(mechanism.value);
  }
  strategy.selectedIndex = Math.max(0, [...strategy.options].findIndex(({ value }) => value === wantedStrategy));
  const onStrategy = !strategy.disabled && Boolean(strategy.value);
  ticket.dataset.on = onStrategy ? "strategy" : "series";
  show(price, !onStrategy);
  show(net, onStrategy);
  show(limit, match.checked);
  const help = ticket.querySelector(`[data-mechanism="${mechanism.value}"][data-on="${ticket.dataset.on}"]`);
  for (const each of all("[data-mechanism]", ticket)) each.hidden = each !== help;
  if (!sizeTyped) qty.value = Math.max(help?.dataset.least ?? 0, qty.defaultValue);
}

if (ticket) {
  ticket.addEventListener("input", ({ target }) => {
    sizeTyped ||= target.name === "qty";
    // A click on a series' price fills `price`, and so means that series.
    if (target.name === "price") wantedStrategy = "";
    if (target.name === "strategy" && (wantedStrategy = target.value)) select({ strategy: target.value });
    offerTerms();
  });
  document.addEventListener("live:select", () => {
    if (wantedStrategy && watch.strategy) wantedStrategy = watch.strategy;
    offerTerms();
  });
  ticket.addEventListener("live:panel", offerTerms);
  document.addEventListener("live:frame", () => ticket.elements.mechanism.selectedOptions[0].disabled && offerTerms());
  offerTerms();
}
