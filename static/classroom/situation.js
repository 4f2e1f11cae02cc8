// A staged situation's card: it takes the screen to its series, and gives the presenter its controls.
import { watch } from "../base/live.js";
import { byId, onClick } from "../floor/dom.js";
import { lead } from "../floor/editing.js";
import { clearSubject, showSubject } from "./subject.js";

const PRESENTING = "presenting";
const VISITED = `situation:${document.body.dataset.room}`;
const KEYS = { PageDown: "staged-next", PageUp: "staged-back" };

const box = byId("staged");
const menu = byId("situations");
const presentBox = byId("present-situations");
let shown = {};
let closed = "";
// The situation that this screen was last taken to. It is kept, so that a reload leaves the selection alone.
let visited = sessionStorage.getItem(VISITED);

function present(wanted) {
  sessionStorage.setItem(PRESENTING, wanted ? "on" : "");
  document.documentElement.classList.toggle(PRESENTING, wanted);
  if (presentBox) presentBox.checked = wanted;
}

function update() {
  const card = byId("situation");
  const now = card && card.dataset.key !== closed ? { ...card.dataset } : {};
  const moved = ["key", "number", "look"].some((name) => now[name] !== shown[name]);
  shown = now;
  box.hidden = !now.key;
  if (now.key && !now.ended && now.key !== visited) {
    sessionStorage.setItem(VISITED, (visited = now.key));
    const spread = now.strategy && { option_class: now.optionClass };
    lead({ series: now.series, strategy: now.strategy, ...spread });
  }
  const here = watch.series === now.series;
  box.classList.toggle("elsewhere", !here);
  if (now.key) document.documentElement.dataset.story = now.story;
  else delete document.documentElement.dataset.story;
  document.documentElement.toggleAttribute("data-spread-story", Boolean(now.strategy));
  if (now.look && here) showSubject(now, byId("staged-caption").textContent, moved);
  else clearSubject();
}

function goLive() {
  if (watch.at !== null) byId("go-live").click();
}

document.addEventListener("live:frame", update);
onClick("#staged [data-goes-live]", goLive);
onClick("#staged-close", () => {
  closed = shown.key;
  update();
});
onClick("#staged-present", () => present(!document.documentElement.classList.contains(PRESENTING)));
presentBox?.addEventListener("change", () => present(presentBox.checked));
present(Boolean(sessionStorage.getItem(PRESENTING)));

// A new value draws a new form, which may be before the answer comes, so the form itself is listened to.
box.addEventListener("submit", ({ target }) => {
  if (!target.matches(".staged-setting")) return;
  const playAgain = ({ detail }) => detail.kind === "done" && byId("staged-again")?.click();
  target.addEventListener("command", playAgain, { once: true });
}, true);

// A presenter's remote control sends these keys.
document.addEventListener("keydown", (event) => {
  const button = byId(KEYS[event.key]);
  if (!button || box.hidden || event.target.closest("textarea, select, dialog, .scroll[tabindex]")) return;
  event.preventDefault();
  button.click();
});

menu?.addEventListener("click", ({ target }) => target.closest("[name=situation]") && goLive());
menu?.addEventListener("command", ({ detail }) => {
  if (detail.kind !== "done") return;
  menu.open = false;
  menu.querySelector("summary").focus({ preventScroll: true });
});
