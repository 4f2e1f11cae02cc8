// Points the floor at what a lesson's step is about, and keeps the keyboard's place in the card.
import { select } from "../base/live.js";
import { spotlight } from "../base/widgets.js";
import { showWholeBook } from "../classroom/whole_book.js";

const byId = (id) => document.getElementById(id);
const card = byId("lesson");
const column = card.parentNode;
const threeColumns = matchMedia("(min-width: 1151px) and (min-height: 561px)");
// A tab may be offered, or a panel drawn, only once the step's frames have come.
const SETTLING_MS = 3000;
let shownAt = 0;

/** Puts the card where the spread panels were if it needs none, leaving the right for auctions and the feed. */
function positionCard() {
  if (threeColumns.matches && !("spreads" in card.dataset)) byId("chain-card").after(card);
  else column.prepend(card);
}

function highlight() {
  spotlight(byId("lesson-step").dataset.look ?? null);
}

function showStep() {
  const { lookSeries: series, lookStrategy: strategy, asking } = byId("lesson-step").dataset;
  select({ at: null, xray: true, ...(series && { series }), ...(strategy && { strategy }) });
  for (const sender of document.querySelectorAll("#tickets, [data-spot=console]")) sender.inert = asking === "predict";
  shownAt = performance.now();
  highlight();
  showWholeBook();
}

new MutationObserver(() => {
  showStep();
  const verdict = byId("lesson-verdict");
  (verdict ?? card.querySelector("input[name=answer].short") ?? byId("lesson-heading")).focus({ preventScroll: true });
  (byId("lesson-problem") ?? verdict)?.scrollIntoView({ block: "nearest" });
  if (verdict) verdict.parentNode.scrollTop = verdict.previousElementSibling.offsetTop;
}).observe(card, { childList: true });

document.addEventListener("live:frame", () => performance.now() - shownAt < SETTLING_MS && highlight());
document.addEventListener("pointerdown", ({ target }) => card.contains(target) || (shownAt = -Infinity));
document.addEventListener("live:frame", () => (shownAt = performance.now()) && highlight(), { once: true });
document.addEventListener("live:panel", ({ detail }) => detail === "ladder" && showWholeBook());
new ResizeObserver(() => showWholeBook()).observe(byId("ladder-card"));
threeColumns.addEventListener("change", positionCard);
positionCard();
showStep();
