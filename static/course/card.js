// Points the floor at what a lesson's step is about, and keeps the keyboard's place in the card.
import { select } from "../base/live.js";
import { spotlight } from "../base/widgets.js";

const card = document.getElementById("lesson");
const byId = (id) => document.getElementById(id);
// A tab may be offered, or a panel drawn, only once the step's frames have come.
const SETTLING_MS = 3000;
let shownAt = 0;

function highlight() {
  spotlight(byId("lesson-step").dataset.look ?? null);
}

function showStep() {
  const { lookSeries: series, lookStrategy: strategy, asking } = byId("lesson-step").dataset;
  select({ at: null, xray: true, ...(series && { series }), ...(strategy && { strategy }) });
  for (const sender of document.querySelectorAll("#tickets, [data-spot=console]")) sender.inert = asking === "predict";
  shownAt = performance.now();
  highlight();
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
showStep();
