// What the order in the open ticket would do if it were sent now.
import { state, watch, you } from "../base/live.js";
import { all, byId, onPanel } from "./dom.js";

const TYPING_MS = 150;
const MARKET_MOVED_MS = 1000;
// Each preview runs the engine, so it follows the market only while someone is at the ticket.
const ATTENTION_MS = 30_000;

const tickets = byId("tickets");
let timer = 0;
let latest = 0;
let touchedAt = -Infinity;
let situation = "";

const allowed = () => state.preview && !document.querySelector("[data-no-preview]");

async function fetchPreview() {
  timer = 0;
  const number = ++latest;
  const form = tickets.querySelector("[data-tab]:not([hidden]) [data-preview]");
  const box = form?.querySelector(".preview");
  for (const other of all(".preview", tickets)) if (other !== box) other.replaceChildren();
  if (!form || !you || !watch.series) return;
  if (!allowed()) return box.replaceChildren("The preview is off during a question.");
  if (performance.now() - touchedAt > ATTENTION_MS || form.querySelector(".outcome").hasChildNodes()) {
    return box.replaceChildren();
  }
  const query = new URLSearchParams(new FormData(form));
  query.set("acting", you.member);
  if (you.xray) query.set("xray", "on");
  if (watch.at !== null) query.set("at", watch.at);
  const response = await fetch(`${form.dataset.preview}?${query}`).catch(() => null);
  const html = response?.ok && !response.redirected ? await response.text() : "No preview just now.";
  if (number !== latest) return;
  if (html.trim()) htmx.swap({ text: html, target: box, sourceElement: box, swap: "innerMorph" });
  else box.replaceChildren();
}

function soon() {
  clearTimeout(timer);
  timer = setTimeout(fetchPreview, TYPING_MS);
}

if (tickets) {
  for (const type of ["input", "focusin"]) {
    tickets.addEventListener(type, () => {
      touchedAt = performance.now();
      soon();
    });
  }
  tickets.addEventListener("shown", soon);
  for (const name of ["ladder", "complex_book"]) onPanel(name, () => (timer ||= setTimeout(fetchPreview, MARKET_MOVED_MS)));
  document.addEventListener("live:frame", () => {
    const series = byId("series-title")?.dataset;
    const now = [series?.name, series?.state, series?.luld, you.member, you.xray, you.at, allowed()].join();
    if (now !== situation) soon();
    situation = now;
  });
}
