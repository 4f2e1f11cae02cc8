// Keeps the floor on the series and strategy that a "show me" step is about.
import { select } from "../base/live.js";

const box = document.getElementById("showing-step");

function follow() {
  const { focusSeries: series, focusStrategy: strategy } = box.firstElementChild.dataset;
  select({ ...(series && { series }), ...(strategy && { strategy }) });
}

new MutationObserver(() => {
  follow();
  (document.getElementById("showing-next") ?? document.getElementById("showing-words")).focus();
}).observe(box, { childList: true });
follow();
