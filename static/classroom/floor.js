// The card that tells everyone what a staged situation is doing, and takes their screens to it.
import { select, state, watch } from "../base/live.js";
import { spotlight } from "../base/widgets.js";
import "./carry_on.js";
import "./copy.js";
import { showWholeBook } from "./whole_book.js";

// An ended situation's card stays this long, for the class to talk it over.
const LINGER_MS = 90000;

const byId = (id) => document.getElementById(id);
const cues = JSON.parse(byId("situation-cues").textContent);
byId("feed-card").parentNode.prepend(byId("staged-card").content);
const [card, goThere, lesson] = ["staged", "staged-go", "staged-lesson"].map(byId);
let playing = null;
let fading = 0;

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function begin({ title, series }) {
  clearTimeout(fading);
  setText(byId("staged-title"), title);
  setText(goThere, `Go to ${series}`);
  goThere.dataset.select = JSON.stringify({ series });
  lesson.href = cues[title].lesson;
  card.hidden = false;
  if (watch.at !== null) return;
  select({ series });
  spotlight(cues[title].panel);
}

function end() {
  spotlight(null);
  showWholeBook(false);
  fading = setTimeout(() => (card.hidden = true), LINGER_MS);
}

document.addEventListener("live:frame", () => {
  const { showing } = state;
  if (showing) {
    if (showing.title !== playing?.title || showing.series !== playing?.series) begin(showing);
    setText(byId("staged-caption"), showing.caption || showing.watch);
  } else if (playing) end();
  playing = showing;
  goThere.hidden = !showing || watch.series === showing.series;
  card.classList.toggle("over", !showing);
});

document.addEventListener("live:panel", ({ detail }) => {
  if (detail === "ladder" && playing) showWholeBook(watch.series === playing.series);
});
byId("staged-close").addEventListener("click", () => (card.hidden = true));

const menu = byId("situations");
menu?.addEventListener("command", ({ detail }) => {
  if (detail.kind !== "done") return;
  menu.open = false;
  menu.querySelector("summary").focus();
});
