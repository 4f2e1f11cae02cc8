// What the order in the ticket would do if it were sent now.
import { state, watch, you } from "../base/live.js";
import { byId, onPanel } from "./dom.js";
import { orderTicket } from "./tickets.js";

const TYPING_MS = 150;
const MARKET_MOVED_MS = 1000;
// Each preview runs the engine, so it follows the market only while someone is at the ticket.
const ATTENTION_MS = 30_000;
const HINT = "Click the ladder, or type a price, to see what the order would do.";

const box = byId("preview");
let timer = 0;
let latest = 0;
let touchedAt = -Infinity;
let situation = "";

async function fetchPreview() {
  timer = 0;
  const number = ++latest;
  if (!you || !watch.series) return;
  if (!state.preview || document.querySelector("[data-no-preview]")) return void (box.textContent = "The preview is off during a question.");
  if (performance.now() - touchedAt > ATTENTION_MS) return void (box.textContent = HINT);
  if (orderTicket.querySelector(".outcome").hasChildNodes()) return;
  const query = new URLSearchParams(new FormData(orderTicket));
  query.set("acting", you.member);
  if (you.xray) query.set("xray", "on");
  if (watch.at !== null) query.set("at", watch.at);
  const response = await fetch(`${orderTicket.dataset.preview}?${query}`).catch(() => null);
  const html = response?.ok && !response.redirected ? await response.text() : "No preview just now.";
  if (number === latest) htmx.swap({ text: html, target: box, sourceElement: box, swap: "innerMorph" });
}

function soon() {
  clearTimeout(timer);
  timer = setTimeout(fetchPreview, TYPING_MS);
}

if (orderTicket) {
  box.textContent = HINT;
  for (const type of ["input", "focusin"]) {
    orderTicket.addEventListener(type, () => {
      touchedAt = performance.now();
      soon();
    });
  }
  onPanel("ladder", () => (timer ||= setTimeout(fetchPreview, MARKET_MOVED_MS)));
  document.addEventListener("live:frame", () => {
    const states = document.querySelector(".class-tab[aria-current] .badge:last-child")?.firstChild.textContent;
    const now = [watch.series, you.member, you.xray, you.at, state.preview, states, Boolean(document.querySelector("[data-no-preview]"))].join();
    if (now !== situation) soon();
    situation = now;
  });
}
