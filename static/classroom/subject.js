// Brings what a caption speaks of into view, and marks the prices and members that it names.
import { watch } from "../base/live.js";
import { spotlight } from "../base/widgets.js";
import { all, byId } from "../floor/dom.js";
import { showWholeBook } from "./whole_book.js";

const PRICES = /\d+\.\d\d/g;
const NAMES = /[A-Z][A-Z\d-]+/g;

// Where the page scrolls, as in situation.css.
const SMALL = matchMedia("(max-width: 1150px), (max-height: 560px)");

let lit = null;
// Someone who scrolls or clicks keeps their place until the next caption.
let lookedAway = false;
let ladderDrawn = false;
let cardsDrawn = false;

function mark(className, elements) {
  for (const each of all(`.${className}`)) each.classList.toggle(className, elements.includes(each));
  for (const each of elements) each.classList.add(className);
}

function namedIn(caption, { look, story, rungs }) {
  const prices = caption.match(PRICES) ?? [];
  const names = caption.match(NAMES) ?? [];
  const inChain = look === "chain" ? all("#chain [data-series]").filter((x) => names.includes(x.dataset.series)) : [];
  const priced = inChain.filter(({ dataset }) => prices.includes(dataset.price));
  return [
    ...all("#ladder [data-rung]").filter((row) => rungs.split(" ").includes(row.dataset.rung)),
    // A series that is named without a price is marked by its strike.
    ...(priced.length ? priced : inChain.map((price) => price.closest("tr").querySelector("th"))),
    ...all("#complex-book .bounds").filter(() => look === "complex-book"),
    ...all("#counters tbody tr").filter((row) => look === "risk" && names.includes(row.id.replace("risk-", ""))),
    ...all(".class-tab[aria-current]").filter(() => story === "classes"),
  ];
}

// Whatever is pinned to the top of a page that scrolls would cover a subject scrolled to there.
function measurePinned() {
  const header = document.querySelector("body > header").offsetHeight;
  const { style } = document.documentElement;
  style.setProperty("--header-height", `${header}px`);
  style.setProperty("--pinned-height", `${header + byId("staged").offsetHeight}px`);
}

// A result that is the subject should be read without scrolling, so a long one is set tighter.
function fitResult() {
  const cards = byId("auctions");
  cards.classList.remove("tight");
  const overflows = [cards, ...all(".result", cards)].some((each) => each.scrollHeight > each.clientHeight + 1);
  cards.classList.toggle("tight", lit === cards && overflows);
}

function scrollToSubject() {
  measurePinned();
  // Someone who is typing keeps their place on the page.
  if (!lit || lookedAway || document.activeElement.matches(".floor :is(input, textarea)")) return;
  lit.scrollIntoView({ block: SMALL.matches ? "start" : "nearest" });
  for (const each of all(".named:not([data-rung])", lit)) each.scrollIntoView({ block: "nearest" });
}

/** Call it after each frame, since a redrawn panel loses its marks. `moved` says that the caption is new. */
export function showSubject(card, caption, moved) {
  const { look, setUp } = card;
  const named = namedIn(caption, card);
  mark("named", named);
  const inFocus = watch.options.feed === "focus" ? all("#feed li[id]:not(.own)") : [];
  mark("earlier", inFocus.filter((item) => item.id.split("-")[1] <= Number(setUp)));
  const fresh = moved || !lit;
  if (fresh) {
    lookedAway = false;
    lit = spotlight(look, { scroll: false });
    byId("feed").scrollTop = 0;
  }
  if (fresh || cardsDrawn) fitResult();
  if (fresh || ladderDrawn) showWholeBook();
  scrollToSubject();
  ladderDrawn = cardsDrawn = false;
}

export function clearSubject() {
  if (!lit) return;
  lit = null;
  spotlight(null);
  fitResult();
  showWholeBook(false);
  mark("named", []);
  mark("earlier", []);
}

document.addEventListener("live:panel", ({ detail }) => {
  ladderDrawn ||= detail === "ladder";
  cardsDrawn ||= detail === "auctions";
});
for (const type of ["wheel", "pointerdown", "keydown"]) {
  document.addEventListener(type, () => (lookedAway = true), { capture: true, passive: true });
}
const resized = new ResizeObserver(() => {
  scrollToSubject();
  if (lit) showWholeBook();
});
for (const id of ["staged", "ladder-card", "auctions"]) resized.observe(byId(id));
