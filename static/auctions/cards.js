// The auction cards: a result that is being read stays open, and focus moves from a card to its result.
import { toast } from "../base/commands.js";
import { select, watch } from "../base/live.js";
import { all, byId, onClick, onPanel } from "../floor/dom.js";

// A card that ran for this long was watched, so its result is unfolded.
const WATCHED_MS = 1500;
const DISMISSALS_KEPT = 5;

const cards = byId("auctions");
const firstSeen = new Map();
let focused = "";

function unfold(result) {
  result.querySelector("details").open = true;
  if (watch.options.reading !== result.dataset.key) select({ options: { reading: result.dataset.key } });
}

function trackCards() {
  const running = all(".running", cards);
  for (const [id, since] of firstSeen) {
    if (running.some((card) => card.dataset.id === id)) continue;
    firstSeen.delete(id);
    const result = all(".result", cards).find((card) => card.dataset.id === id);
    if (!result || performance.now() - since < WATCHED_MS) continue;
    unfold(result);
    byId("auction-news").textContent = `Ended: ${result.querySelector("summary").textContent}`;
    if (id === focused && document.activeElement === document.body) result.querySelector("summary").focus();
  }
  for (const card of running.filter((each) => !firstSeen.has(each.dataset.id))) {
    firstSeen.set(card.dataset.id, performance.now());
    setTimeout(() => card.isConnected && (byId("auction-news").textContent = card.ariaLabel), WATCHED_MS / 3);
  }
}

// While a result is open, the feed under it does not repeat its tables.
function markStories() {
  const open = all(".result:has(details[open])", cards)
    .filter((card) => card.offsetParent)
    .map(({ dataset }) => dataset.story);
  for (const story of all("#feed li[id]")) story.classList.toggle("in-a-card", open.includes(story.id));
}

// A push leaves the Answer form alone. A new default shows only in a box that nobody has typed in.
function followImbalance() {
  for (const { dataset, nextElementSibling: form } of all(".suggested", cards)) {
    for (const name of ["qty", "price"]) form.elements[name].defaultValue = dataset[name];
  }
}

cards.addEventListener("toggle", markStories, true);
new ResizeObserver(markStories).observe(cards);
for (const name of ["auctions", "feed"]) onPanel(name, markStories);
cards.addEventListener("live:before-panel", () => {
  focused = document.activeElement.closest(".running")?.dataset.id ?? "";
});
onPanel("auctions", trackCards);
onPanel("auctions", followImbalance);
// A situation puts away the bots' other auctions, but not one that is being answered.
cards.addEventListener("input", ({ target }) => {
  const answering = target.closest(".running")?.dataset.id;
  if (answering && answering !== watch.options.answering) select({ options: { answering } });
});
// What was accepted shows in the card's own list, so only a refusal stays beside its form.
cards.addEventListener("command", ({ target, detail }) => {
  if (detail.kind === "done" && target.matches("form")) toast(detail.outcome);
});
onClick(".result summary", (summary) => {
  if (!summary.parentNode.open) select({ options: { reading: summary.closest(".result").dataset.key } });
});
onClick(".result .dismiss", (button) => {
  const keys = [...(watch.options.dismissed?.split(" ") ?? []), button.closest(".result").dataset.key];
  select({ options: { dismissed: keys.slice(-DISMISSALS_KEPT).join(" ") } });
  byId("feed").focus({ preventScroll: true });
});
