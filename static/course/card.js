// Points the floor at what a lesson's step is about, and keeps the keyboard's place in the card.
import { select } from "../base/live.js";
import { spotlight } from "../base/widgets.js";
import { showWholeBook } from "../classroom/whole_book.js";
import { showAftermath } from "./aftermath.js";
import { drawOption } from "./option_picture.js";

const byId = (id) => document.getElementById(id);
const card = byId("lesson");
const floor = card.closest(".floor");
const [left, right] = [floor.querySelector(".column.left"), card.parentNode];
const leftCards = [...left.children];
const threeColumns = matchMedia("(min-width: 1151px) and (min-height: 561px)");
// A tab may be offered, or a panel drawn, only once the step's frames have come.
const SETTLING_MS = 3000;
let shownAt = 0;

/** Gives the card the left column to itself, where there is one. */
function positionCard() {
  // Moving an element takes the focus from it, and somebody may be typing there.
  const focused = document.activeElement;
  if (threeColumns.matches) {
    right.prepend(...leftCards);
    left.prepend(card);
  } else {
    left.prepend(...leftCards);
    right.prepend(card);
  }
  focused?.focus({ preventScroll: true });
}

function highlight() {
  spotlight(byId("lesson-step").dataset.look || null);
}

/** Hides each named panel, its tab, and a card that is left with no tab. */
function leaveOut(names) {
  for (const panel of floor.querySelectorAll("[data-spot]")) {
    const hidden = names.includes(panel.dataset.spot);
    panel.classList.toggle("left-out", hidden);
    if (panel.matches("[data-tab]")) byId(`${panel.id}-tab`)?.classList.toggle("left-out", hidden);
  }
  for (const list of floor.querySelectorAll("[role=tablist]")) {
    const tabs = [...list.children].filter((tab) => !tab.matches("[hidden], .left-out"));
    list.closest(".card")?.classList.toggle("left-out", !tabs.length);
    if (!tabs.some((tab) => tab.ariaSelected === "true")) tabs[0]?.click();
  }
}

function arrange() {
  leaveOut(byId("lesson-step").dataset.hidden.split(" "));
  highlight();
}

/** Once there is a verdict, the step's text gives way to it if both do not fit. */
function foldIfCrowded() {
  const body = card.querySelector(".lesson-body");
  if (!byId("lesson-verdict") || body.scrollHeight <= body.clientHeight) return;
  for (const name of ["open", "data-whole"]) byId("lesson-words").removeAttribute(name);
}

function showStep() {
  const { lookSeries: series, lookStrategy: strategy, asking, role } = byId("lesson-step").dataset;
  // The staff's controls are on the page only for the staff.
  if (role !== floor.dataset.role) return location.reload();
  select({ at: null, xray: true, ...(series && { series }), ...(strategy && { strategy }) });
  for (const sender of document.querySelectorAll("#tickets, [data-spot=console]")) sender.inert = asking === "predict";
  shownAt = performance.now();
  arrange();
  showWholeBook();
  showAftermath();
  if (byId("option-picture")) drawOption(byId("option-picture"));
  foldIfCrowded();
}

new MutationObserver(() => {
  showStep();
  const verdict = byId("lesson-verdict");
  const box = card.querySelector("input[name=answer].short");
  if (verdict) box?.setAttribute("aria-describedby", "lesson-verdict lesson-prompt");
  (box ?? verdict ?? byId("lesson-heading")).focus({ preventScroll: true });
  (byId("lesson-problem") ?? verdict)?.scrollIntoView({ block: "nearest" });
}).observe(card, { childList: true });

card.addEventListener("input", ({ target }) => target.closest("#option-picture") && drawOption(byId("option-picture")));
document.addEventListener("live:frame", () => performance.now() - shownAt < SETTLING_MS && arrange());
document.addEventListener("pointerdown", ({ target }) => card.contains(target) || (shownAt = -Infinity));
document.addEventListener("live:frame", () => (shownAt = performance.now()) && arrange(), { once: true });
document.addEventListener("live:panel", ({ detail }) => detail === "ladder" && showWholeBook());
new ResizeObserver(() => showWholeBook()).observe(byId("ladder-card"));
threeColumns.addEventListener("change", positionCard);
positionCard();
showStep();
