// Rewinding changes only what this browser watches. The room runs on.
import { refresh, select, state, watch, you } from "../base/live.js";
import { byId, onClick } from "./dom.js";
import { asked } from "./selection.js";

const bar = byId("rewind-bar");
const scrub = byId("scrub");
const moment = byId("moment");
let wanted = null;
let resets = null;

// The server is asked for one moment at a time, so that dragging cannot queue up work.
function ask() {
  if (wanted === null || (you && you.at !== watch.at)) return;
  if (wanted !== watch.at) select({ at: wanted });
  wanted = null;
}

export function rewindTo(seq) {
  wanted = Math.max(scrub.min, Math.min(seq, state.seq));
  scrub.max = state.seq;
  scrub.value = bar.querySelector("[name=at]").value = wanted;
  show(true);
  ask();
}

function show(open) {
  bar.hidden = !open;
  byId("rewind").setAttribute("aria-expanded", open);
  if (open) moment.dataset.panel = "moment";
  else delete moment.dataset.panel;
  refresh();
}

export function goLive() {
  wanted = null;
  if (bar.contains(document.activeElement)) byId("rewind").focus();
  show(false);
  select({ at: null });
}

export function toggleRewind() {
  if (!bar.hidden) return goLive();
  if (!state) return;
  rewindTo(state.seq);
  scrub.focus();
}

export const stepThrough = (by) => rewindTo(scrub.valueAsNumber + by);

scrub.addEventListener("input", () => rewindTo(scrub.valueAsNumber));
byId("rewind").addEventListener("click", toggleRewind);
byId("go-live").addEventListener("click", goLive);
byId("rewind-back").addEventListener("click", () => stepThrough(-1));
byId("rewind-forward").addEventListener("click", () => stepThrough(1));
onClick("[data-rewind]", (button) => {
  button.closest("dialog")?.close();
  rewindTo(Number(button.dataset.rewind));
});

document.addEventListener("live:frame", () => {
  if (resets === null && Number(asked.at) > 0) rewindTo(Math.floor(asked.at));
  if (resets !== null && resets !== state.resets && !bar.hidden) goLive();
  resets = state.resets;
  byId("branch").hidden = !(you.role === "instructor" || state.xray);
  if (!scrub.matches(":active")) scrub.max = state.seq;
  ask();
});
