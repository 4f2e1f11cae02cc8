// Shows one step at a time. Without this script, and on paper, the steps follow one another.
const walks = [...document.querySelectorAll(".walk")];
const orders = document.getElementById("orders");
const stepsOf = (walk) => [...walk.querySelectorAll(".walk-step")];
const [SMALLEST, LARGEST] = [0.73, 1.2];
let current = null;

// On a wide screen a small book is drawn larger, and the taller half of a crowded step shrinks until it needs no scrolling.
function fit(step) {
  const walk = step.closest(".walk");
  const rows = Math.max(...[...walk.querySelectorAll(".picture")].map((each) => each.querySelectorAll(".pic-row, tr").length));
  const roomy = innerWidth > 860 && rows <= 4 && !walk.querySelector(".legs");
  const sizes = { picture: roomy ? LARGEST : 1, words: 1 };
  const height = (part) => [...step.querySelectorAll(part)].reduce((sum, each) => sum + each.offsetHeight, 0);
  while (true) {
    step.style.setProperty("--fit", sizes.picture);
    step.style.setProperty("--fit-words", sizes.words);
    if (innerWidth <= 860 || walk.offsetHeight <= parseFloat(getComputedStyle(walk).minHeight) + 1) return;
    const taller = height(".picture > *") > height(".walk-says, .walk-adds > *") ? "picture" : "words";
    if (sizes[taller] <= SMALLEST) return;
    sizes[taller] -= 0.04;
  }
}

function show(step, { announce = true } = {}) {
  current = step;
  const walk = step?.closest(".walk");
  orders?.classList.toggle("off-screen", Boolean(step));
  for (const each of walks) each.classList.toggle("off-screen", each !== walk);
  if (!step) return;

  const steps = stepsOf(walk);
  const index = steps.indexOf(step);
  steps.forEach((each) => each.classList.toggle("off-screen", each !== step));
  fit(step);
  const strip = walk.querySelector(".walk-strip ol");
  strip.querySelectorAll("a").forEach((link, number) => {
    if (number !== index) return link.removeAttribute("aria-current");
    link.setAttribute("aria-current", "step");
    strip.scrollLeft = link.offsetLeft - (strip.clientWidth - link.offsetWidth) / 2;
  });
  // Not `disabled`, which would take the focus from under a presenter's clicker.
  walk.querySelector('[data-move="back"]').setAttribute("aria-disabled", index === 0);
  walk.querySelector('[data-move="next"]').setAttribute("aria-disabled", index === steps.length - 1);
  if (announce) walk.querySelector('[role="status"]').textContent = step.querySelector(".walk-says").innerText;
}

function go(step) {
  if (!step) return;
  history.replaceState(null, "", `#${step.id}`);
  show(step);
  const walk = step.closest(".walk");
  if (walk.getBoundingClientRect().top < 0) walk.scrollIntoView();
}

const siblings = () => stepsOf(current.closest(".walk"));
const moves = {
  next: () => go(siblings()[siblings().indexOf(current) + 1]),
  back: () => go(siblings()[siblings().indexOf(current) - 1]),
  first: () => go(siblings()[0]),
  last: () => go(siblings().at(-1)),
  screen: () => document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen?.(),
};
const KEYS = { ArrowRight: "next", PageDown: "next", " ": "next", ArrowLeft: "back", PageUp: "back", Home: "first", End: "last", f: "screen" };
// Some clickers send these. They scroll instead while there is more of the step to see.
const VERTICAL = { ArrowDown: "next", ArrowUp: "back" };

function moveFor({ key, target }) {
  if (target.closest("input, select, textarea, dialog, pre")) return null;
  if (key === " " && target.closest("button, summary")) return null;
  const { top, bottom } = current.closest(".walk").getBoundingClientRect();
  const inView = key === "ArrowDown" ? bottom <= innerHeight + 1 : top >= -1;
  return KEYS[key] ?? (inView ? VERTICAL[key] : null);
}

function follow(options) {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (target?.matches(".walk-step")) {
    show(target, options);
  } else if (orders && (target === orders || !location.hash)) show(null);
  else if (!current) show(orders ? null : stepsOf(walks[0])[walks[0].dataset.start - 1], options);
}

document.addEventListener("keydown", (event) => {
  const move = current && !(event.ctrlKey || event.metaKey || event.altKey) && moveFor(event);
  if (!move) return;
  event.preventDefault();
  moves[move]();
});

document.addEventListener("click", (event) => {
  const button = event.target.closest(".walk [data-move]");
  if (button) moves[button.dataset.move]();
  const link = event.target.closest(".walk-strip a");
  if (link && !(event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    go(document.getElementById(link.getAttribute("href").slice(1)));
  }
});

window.addEventListener("hashchange", () => follow());
window.addEventListener("resize", () => current && fit(current));
document.fonts.ready.then(() => current && fit(current));
walks.forEach((walk) => walk.classList.add("stepping"));
follow({ announce: false });
