// The clock's controls, and keeping a choice while the list that it was made from changes.
import { select, state } from "../base/live.js";

const pause = document.getElementById("office-pause");
const chosen = new WeakMap();

document.addEventListener("live:frame", () => {
  document.getElementById("office-paused").hidden = !state.paused;
  if (pause) Object.assign(pause, { value: state.paused ? "off" : "on", textContent: state.paused ? "Run" : "Pause" });
});

document.addEventListener("change", ({ target }) => chosen.set(target, target.value));
document.addEventListener("live:panel", ({ target }) => {
  if (!target.matches("select")) return;
  const { option } = target.dataset;
  const marked = target.querySelector("[selected]")?.value;
  const wanted = option ? marked : chosen.get(target);
  target.selectedIndex = Math.max(0, [...target.options].findIndex(({ value }) => value === wanted));
  // A filter may name something that a reset has taken away.
  if (option && !marked) select({ options: { [option]: "" } });
});
