// Shows a glossary term's meaning on hover and on focus.

const glossary = JSON.parse(document.getElementById("glossary").textContent);
const tip = Object.assign(document.createElement("div"), { id: "term-tip", className: "tooltip" });
tip.setAttribute("role", "tooltip");
// As a popover it stands above dialogs, and no scrolling panel clips it.
tip.popover = "manual";
document.querySelector("main").append(tip);

let explained = null;
let leaving = 0;
let entered = null;
let watching = 0;

function hide() {
  if (!explained) return;
  explained.removeAttribute("aria-describedby");
  explained = null;
  cancelAnimationFrame(watching);
  tip.hidePopover();
}

function show(term) {
  const entry = glossary[term.dataset.term];
  if (!entry || term === explained) return;
  hide();
  explained = term;
  const name = Object.assign(document.createElement("strong"), { textContent: entry.name });
  tip.replaceChildren(name, entry.meaning);
  term.setAttribute("aria-describedby", tip.id);
  tip.showPopover();
  place(term);
}

/** A tip goes when its term is scrolled or redrawn away. It follows one that has the keyboard's focus. */
function watch(term, was) {
  const { top, left } = term.getBoundingClientRect();
  if (Math.hypot(top - was.top, left - was.left) < 4) watching = requestAnimationFrame(() => watch(term, was));
  else if (term.matches(":focus-visible")) place(term);
  else hide();
}

function place(term) {
  const box = term.getBoundingClientRect();
  const fitsBelow = box.bottom + tip.offsetHeight + 8 < innerHeight;
  tip.style.top = `${fitsBelow ? box.bottom + 4 : box.top - tip.offsetHeight - 4}px`;
  tip.style.left = `${Math.max(6, Math.min(box.left, innerWidth - tip.offsetWidth - 6))}px`;
  watch(term, box);
}

for (const type of ["mouseover", "focusin"]) {
  document.addEventListener(type, ({ target }) => {
    clearTimeout(leaving);
    const term = target.closest?.("[data-term]");
    entered = type === "mouseover" ? term : null;
    if (term && !entered) show(term);
    // The pause lets the pointer cross from the term to its explanation.
    if (!term && explained && !tip.contains(target)) leaving = setTimeout(hide, 120);
  });
}
// A term that slides under a resting pointer was not asked about, so the pointer has to move.
document.addEventListener("mousemove", () => {
  if (entered) show(entered);
  entered = null;
});
document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
