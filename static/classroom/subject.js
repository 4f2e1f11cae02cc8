// Brings what a caption speaks of into view, and marks the prices and members that it names.
import { watch } from "../base/live.js";
import { spotlight } from "../base/widgets.js";
import { all, byId } from "../floor/dom.js";
import { showWholeBook } from "./whole_book.js";

const PRICES = /\d+\.\d\d/g;
const NAMES = /[A-Z][A-Z\d-]+/g;

let lit = null;
let ladderDrawn = false;

function mark(className, elements) {
  for (const each of all(`.${className}`)) each.classList.toggle(className, elements.includes(each));
  for (const each of elements) each.classList.add(className);
}

function namedIn(caption, look) {
  const prices = caption.match(PRICES) ?? [];
  const names = caption.match(NAMES) ?? [];
  return [
    ...all("#ladder [data-rung]").filter((row) => look !== "chain" && prices.includes(row.dataset.rung)),
    ...all("#chain [data-price]").filter(({ dataset }) =>
      look === "chain" && prices.includes(dataset.price) && names.includes(dataset.series)),
    ...all("#counters tbody tr").filter((row) => look === "risk" && names.includes(row.id.replace("risk-", ""))),
    ...all(".class-tab[aria-current]").filter(() => look === "classes"),
  ];
}

// Whatever is pinned to the top of a page that scrolls would cover a subject scrolled to there.
function measurePinned() {
  const header = document.querySelector("body > header").offsetHeight;
  const { style } = document.documentElement;
  style.setProperty("--header-height", `${header}px`);
  style.setProperty("--pinned-height", `${header + byId("staged").offsetHeight}px`);
}

function scrollToSubject() {
  measurePinned();
  // Someone who is typing keeps their place on the page.
  if (!lit || document.activeElement.matches(".floor :is(input, textarea)")) return;
  lit.scrollIntoView({ block: "nearest" });
  lit.querySelector(".named:not([data-rung])")?.scrollIntoView({ block: "nearest" });
}

/** Call it after each frame, since a redrawn panel loses its marks. `moved` says that the caption is new. */
export function showSubject({ look, began }, caption, moved) {
  const named = namedIn(caption, look);
  const arrived = named.some((each) => !each.matches(".named, [data-rung], [data-price]"));
  mark("named", named);
  const inFocus = watch.options.feed === "focus" ? all("#feed li[id]:not(.own)") : [];
  mark("earlier", inFocus.filter((item) => item.id.split("-")[1] <= Number(began)));
  const fresh = moved || !lit;
  if (fresh) {
    lit = spotlight(look, { scroll: false });
    byId("feed").scrollTop = 0;
  }
  if (fresh || ladderDrawn) showWholeBook();
  if (fresh || arrived) scrollToSubject();
  ladderDrawn = false;
}

export function clearSubject() {
  if (!lit) return;
  lit = null;
  spotlight(null);
  showWholeBook(false);
  mark("named", []);
  mark("earlier", []);
}

document.addEventListener("live:panel", ({ detail }) => (ladderDrawn ||= detail === "ladder"));
const resized = new ResizeObserver(() => {
  scrollToSubject();
  if (lit) showWholeBook();
});
for (const id of ["staged", "ladder-card", "auctions"]) resized.observe(byId(id));
