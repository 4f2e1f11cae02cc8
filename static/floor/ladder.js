// Clicks in the chain and the ladder, and keeping the market in the ladder's view.
import { select, watch } from "../base/live.js";
import { byId, onClick, onPanel } from "./dom.js";
import { fillTicket } from "./tickets.js";

const ladder = byId("ladder");
const about = byId("ladder-about");
let centredOn = "";
// Once someone has scrolled the ladder, it stays where they put it.
let scrolled = false;

function centre() {
  const row = ladder.querySelector(".centre");
  if (row) ladder.scrollTop = row.offsetTop - (ladder.clientHeight - row.offsetHeight) / 2;
  scrolled = false;
}

function keepInView() {
  const series = ladder.querySelector("[data-of]")?.dataset.of ?? "";
  const row = ladder.querySelector(".centre");
  const offCentre = row && Math.abs(row.offsetTop - ladder.scrollTop - ladder.clientHeight / 2) > ladder.clientHeight / 4;
  if (series !== centredOn || (offCentre && !scrolled && !ladder.matches(":hover, :focus-within"))) centre();
  centredOn = series;
}

function describePicked() {
  const place = watch.order && ladder.querySelector(`[data-order="${CSS.escape(watch.order)}"]`);
  about.hidden = !place;
  byId("ladder-key").hidden = Boolean(place);
  if (!place) return;
  about.firstChild.textContent = place.title;
  about.lastChild.dataset.why = watch.order;
}

onClick("#chain [data-series]", ({ dataset: { series, side, price, legging } }) => {
  const pick = new CustomEvent("floor:pick", { cancelable: true, detail: { series, side, price } });
  if (!document.dispatchEvent(pick)) return;
  select({ series, order: legging ?? "" });
  fillTicket(side, price, side === "buy" ? "offer" : "bid");
});

onClick("#ladder [data-rung]", (row, { target }) => {
  const place = target.closest(".place");
  const { order = "", strategy = watch.strategy } = place?.dataset ?? {};
  select({ order, strategy });
  const cell = target.closest(".bids, .offers");
  let side = "";
  // A box, or the price beside it, is there to be traded with; an empty space is there to be joined.
  if (cell) side = cell.matches(".bids") === !place ? "buy" : "sell";
  else if (row.matches(".best-offer") || row.querySelector(".offers .place")) side = "buy";
  else if (row.matches(".best-bid") || row.querySelector(".bids .place")) side = "sell";
  fillTicket(side, row.id === "rung-market" ? "" : row.dataset.rung, cell && (cell.matches(".bids") ? "bid" : "offer"));
});

for (const type of ["wheel", "touchmove", "keydown"]) ladder.addEventListener(type, () => (scrolled = true), { passive: true });
// A press on the box itself is a press on its scroll bar.
ladder.addEventListener("pointerdown", ({ target }) => (scrolled ||= target === ladder));
byId("centre").addEventListener("click", centre);
new ResizeObserver(() => scrolled || centre()).observe(ladder);
onPanel("ladder", keepInView);
onPanel("ladder", describePicked);
document.addEventListener("live:select", describePicked);

// A long chain opens at the selected series.
let chainShows = "";
document.addEventListener("live:frame", () => {
  const chain = byId("chain");
  const row = chain.querySelector("[aria-current]")?.closest("tr");
  if (!row || chainShows === watch.series) return;
  chainShows = watch.series;
  const top = row.offsetTop - chain.scrollTop;
  if (top < row.offsetHeight || top > chain.clientHeight - row.offsetHeight) chain.scrollTop = row.offsetTop - chain.clientHeight / 2;
});
