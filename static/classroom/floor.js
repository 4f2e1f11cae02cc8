// The card that tells everyone what a staged situation is doing, and takes their screens to it.
import { select, state, watch } from "../base/live.js";
import "./copy.js";

// What was said last stays up this long after the situation has ended.
const LINGER_MS = 8000;

const card = document.getElementById("staged-card").content.firstElementChild.cloneNode(true);
document.getElementById("feed-card").parentNode.prepend(card);
const [title, goThere, caption] = ["h2", "button", "p"].map((tag) => card.querySelector(tag));
let playing = null;
let fading = 0;

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

document.addEventListener("live:frame", () => {
  const { showing } = state;
  if (showing) {
    const begins = showing.title !== playing?.title || showing.series !== playing?.series;
    if (begins && watch.at === null) select({ series: showing.series });
    clearTimeout(fading);
    write(title, showing.title);
    write(caption, showing.caption || showing.watch);
    write(goThere, `Go to ${showing.series}`);
    goThere.dataset.select = JSON.stringify({ series: showing.series });
    goThere.hidden = watch.series === showing.series;
    card.hidden = false;
  } else if (playing) {
    fading = setTimeout(() => (card.hidden = true), LINGER_MS);
  }
  playing = showing;
});

const menu = document.getElementById("situations");
menu?.addEventListener("command", ({ detail }) => {
  if (detail.kind !== "done") return;
  menu.open = false;
  menu.querySelector("summary").focus();
});
