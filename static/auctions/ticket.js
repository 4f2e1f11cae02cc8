// The auction ticket offers only the terms that its mechanism has.
import { all, byId } from "../floor/dom.js";

const ticket = byId("auction-ticket");
let sizeTyped = false;

function offerTerms() {
  const { mechanism, match, match_limit: limit, qty } = ticket.elements;
  for (const group of all("[data-mechanisms]", ticket)) {
    group.hidden = group.disabled = !group.dataset.mechanisms.split(" ").includes(mechanism.value);
  }
  limit.parentNode.hidden = limit.disabled = !match.checked;
  const least = ticket.querySelector(`[data-mechanism="${mechanism.value}"]`)?.dataset.least ?? 0;
  if (!sizeTyped) qty.value = Math.max(least, qty.defaultValue);
}

if (ticket) {
  ticket.addEventListener("input", ({ target }) => {
    sizeTyped ||= target.name === "qty";
    offerTerms();
  });
  ticket.addEventListener("live:panel", offerTerms);
  offerTerms();
}
