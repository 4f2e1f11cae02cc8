// The clock's controls, and keeping choices and buttons still while the market moves.
import { refresh, select, state } from "../base/live.js";

const pause = document.getElementById("office-pause");
const chosen = new WeakMap();

document.addEventListener("live:frame", () => {
  document.getElementById("office-paused").hidden = !state.paused;
  if (pause) Object.assign(pause, { value: state.paused ? "off" : "on", textContent: state.paused ? "Run" : "Pause" });
});

// Editing a form settles all its choices, including those left as they stood.
for (const type of ["input", "change"]) {
  document.addEventListener(type, ({ target }) => {
    for (const each of [target, ...(target.form?.querySelectorAll("select") ?? [])]) chosen.set(each, each.value);
  });
}
document.addEventListener("live:panel", ({ target }) => {
  if (!target.matches("select")) return;
  const { option } = target.dataset;
  const marked = target.querySelector("[selected]")?.value;
  const wanted = option ? marked : chosen.get(target);
  target.selectedIndex = Math.max(0, [...target.options].findIndex(({ value }) => value === wanted));
  // A filter may name something that a reset has taken away.
  if (option && !marked) select({ options: { [option]: "" } });
});

// New orders and trades must not slide a different row under a button that is about to be pressed.
const AFTER_A_PRESS_MS = 1500;
for (const list of document.querySelectorAll("[data-steady]")) {
  const { panel } = list.dataset;
  let pressedAt = -Infinity;
  const follow = (live) => {
    if (live) list.dataset.panel = panel;
    else delete list.dataset.panel;
    refresh();
  };
  list.addEventListener("pointermove", ({ target, pointerType }) => {
    const aiming = pointerType === "mouse" && target.closest("tbody") && performance.now() - pressedAt > AFTER_A_PRESS_MS;
    if (aiming && list.dataset.panel) follow(false);
  });
  list.addEventListener("pointerleave", () => follow(true));
  list.addEventListener("click", () => {
    pressedAt = performance.now();
    follow(true);
  });
}
