// What the order in the open ticket would do if it were sent now.
import { state, watch, you } from "../base/live.js";
import { all, byId, onClick } from "./dom.js";
import { priceFields } from "./market_news.js";

const TYPING_MS = 150;
// Each preview runs the engine, so it follows a running market only this often, and while someone is at the ticket.
const APART_MS = 1000;
const ATTENTION_MS = 30_000;

const tickets = byId("tickets");
let timer = 0;
let edition = 0;
let askedAt = -Infinity;
let shownAt = -Infinity;
let touchedAt = -Infinity;
let selection = "";
let seq = null;
let wasAllowed = true;

const allowed = () => state.preview && !document.querySelector("[data-no-preview]");
const openForm = () => tickets.querySelector("[data-tab]:not([hidden]) [data-preview]");
const hasTerms = (form) => form.elements.type?.value === "market" || priceFields(form).some((field) => field.value);

function show(box, ...content) {
  box.replaceChildren(...content);
  box.ariaBusy = null;
}

function offerAgain(box) {
  if (box.querySelector(".again")) return void (box.ariaBusy = null);
  show(box, Object.assign(document.createElement("button"), {
    type: "button", className: "link again", textContent: "See what this would do now",
  }));
}

async function fetchPreview() {
  timer = 0;
  const terms = edition;
  const form = openForm();
  const box = form?.querySelector(".preview");
  for (const other of all(".preview", tickets)) if (other !== box) show(other);
  if (!form || !you || !watch.series) return;
  wasAllowed = allowed();
  if (!wasAllowed) return show(box, "The preview is off during a question.");
  const attended = performance.now() - touchedAt < ATTENTION_MS;
  if (form.querySelector(".outcome").hasChildNodes() || !(attended || hasTerms(form))) return show(box);
  if (!attended && !state.paused) return offerAgain(box);
  const query = new URLSearchParams(new FormData(form));
  query.set("acting", you.member);
  if (you.xray) query.set("xray", "on");
  if (watch.at !== null) query.set("at", watch.at);
  const at = (askedAt = performance.now());
  const response = await fetch(`${form.dataset.preview}?${query}`).catch(() => null);
  const html = response?.ok && !response.redirected ? await response.text() : "No preview just now.";
  // A slow answer is still shown, unless a newer one has overtaken it.
  if (terms !== edition || at < shownAt) return;
  shownAt = at;
  if (html.trim()) htmx.swap({ text: html, target: box, sourceElement: box, swap: "innerMorph" });
  else box.replaceChildren();
  box.ariaBusy = null;
}

/** The preview on show is of other terms, or another market, so it is marked until the next one comes. */
function soon() {
  const form = openForm();
  if (form && hasTerms(form)) form.querySelector(".preview").ariaBusy = true;
  edition++;
  clearTimeout(timer);
  timer = setTimeout(fetchPreview, TYPING_MS);
}

function attend() {
  touchedAt = performance.now();
  soon();
}

if (tickets) {
  tickets.addEventListener("input", attend);
  // The button must outlast its own click, after which the focus needs somewhere to go.
  tickets.addEventListener("focusin", ({ target }) => target.matches(".again") || attend());
  onClick(".preview .again", () => openForm().elements.qty.focus());
  for (const type of ["shown", "draft:warned", "command"]) tickets.addEventListener(type, soon);
  // A lesson's card turns the preview on and off, and no frame need follow.
  document.addEventListener("htmx:after:swap", () => you && allowed() !== wasAllowed && soon());
  document.addEventListener("live:frame", ({ detail: { full } }) => {
    const now = [watch.series, watch.strategy, you.member, you.xray, you.at, state.resets, state.paused, allowed()].join();
    const moved = you.at === null && seq !== state.seq;
    if (now !== selection || full || (moved && state.paused)) soon();
    else if (moved) timer ||= setTimeout(fetchPreview, askedAt + APART_MS - performance.now());
    [selection, seq] = [now, state.seq];
  });
}
