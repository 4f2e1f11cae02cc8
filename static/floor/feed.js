// The feed stops updating while someone has scrolled into it or is using it by keyboard.
import { draw, state } from "../base/live.js";
import { all, byId, flash, onPanel } from "./dom.js";

const feed = byId("feed");
const newer = byId("feed-newer");
let shownIds = new Set();
let resets = null;

// Highlights items added above those already shown. A change of filter highlights nothing.
function flashNewItems() {
  const items = all("li[id]", feed);
  const known = items.findIndex(({ id }) => shownIds.has(id));
  items.slice(0, Math.max(known, 0)).forEach(flash);
  shownIds = new Set(items.map(({ id }) => id));
}

function hold(held) {
  feed.toggleAttribute("data-held", held);
  if (held) return;
  newer.hidden = true;
  draw();
}

function showNewest() {
  feed.scrollTop = 0;
  hold(false);
}

const inUse = () => feed.scrollTop > 8 || Boolean(feed.querySelector(":focus-visible"));
for (const type of ["scroll", "focusin", "focusout"]) feed.addEventListener(type, () => hold(inUse()));
feed.addEventListener("live:held", () => (newer.hidden = false));
onPanel("feed", flashNewItems);
newer.addEventListener("click", showNewest);
document.addEventListener("command", showNewest);
document.addEventListener("live:select", ({ detail }) => {
  if (["series", "member", "xray", "at"].some((name) => name in detail) || detail.options?.feed) showNewest();
});
// What is held belongs to a history that has gone.
document.addEventListener("live:frame", () => {
  if (resets !== null && resets !== state.resets) showNewest();
  ({ resets } = state);
});
