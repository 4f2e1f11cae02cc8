// Clicks in the chain and the ladder, and keeping the market in the ladder's view.
import { select, watch, you } from "../base/live.js";
import { all, byId, flash, onClick, onPanel } from "./dom.js";
import { fillTicket } from "./tickets.js";

// About a row.
const MARGIN_PX = 20;
// A row may lose this much before its text does.
const CUT_PX = 3;

const ladder = byId("ladder");
const about = byId("ladder-about");
let centredOn = "";
let lastSweptBy = "";
let traded = {};
// Once someone has scrolled the ladder, it stays where they put it.
let scrolled = false;

/** The top and bottom of the rows from the best offer to the best bid, or of those that a stopped order swept. */
function marketEdges() {
  const rows = all(ladder.querySelector(".swept") ? ".swept" : ".best-offer, .best-bid, .centre", ladder);
  return rows.length ? [rows[0].offsetTop, rows.at(-1).offsetTop + rows.at(-1).offsetHeight] : [0, 0];
}

function centre() {
  const [top, bottom] = marketEdges();
  const heading = ladder.querySelector("thead")?.offsetHeight ?? 0;
  ladder.scrollTop = (top + bottom - ladder.clientHeight - heading) / 2;
  scrolled = false;
  markCutRows();
}

/** Leaves out the empty prices among those swept, if they would push the sweep out of sight. */
function fitSweep() {
  ladder.classList.remove("whole-sweep");
  if (!ladder.querySelector(".swept")) return;
  const [top, bottom] = marketEdges();
  ladder.classList.toggle("whole-sweep", bottom - top > ladder.clientHeight - 2 * MARGIN_PX);
}

function keepInView() {
  fitSweep();
  const { of: series = "", sweptBy = "" } = ladder.querySelector("[data-of]")?.dataset ?? {};
  const [top, bottom] = marketEdges().map((edge) => edge - ladder.scrollTop);
  const strayed = top < 2 * MARGIN_PX || bottom > ladder.clientHeight - MARGIN_PX;
  const fresh = series !== centredOn || (sweptBy && sweptBy !== lastSweptBy);
  if (fresh || (strayed && !scrolled && !ladder.matches(":hover, :focus-within"))) centre();
  [centredOn, lastSweptBy] = [series, sweptBy];
}

/** Marks the rows that an edge of the ladder cuts through, so that no half of a label shows. */
function markCutRows() {
  const top = ladder.scrollTop + (ladder.querySelector("thead")?.offsetHeight ?? 0);
  const edges = [top, ladder.scrollTop + ladder.clientHeight];
  const isCut = (row) => edges.some((y) => row.offsetTop + CUT_PX < y && y < row.offsetTop + row.offsetHeight - CUT_PX);
  const rows = all("tbody tr", ladder).map((row) => [row, isCut(row)]);
  for (const [row, cut] of rows) row.classList.toggle("cut", cut);
}

function scaleSizes() {
  const sizes = all(".others", ladder).map((box) => [box, parseInt(box.querySelector("b").textContent)]);
  const largest = Math.max(...sizes.map(([, size]) => size));
  for (const [box, size] of sizes) box.style.setProperty("--share", size / largest);
}

function flashTrade() {
  const { of: series, lastTrade } = ladder.querySelector("[data-of]")?.dataset ?? {};
  if (series === traded.series && lastTrade !== traded.lastTrade) flash(ladder.querySelector("tr:has(.last)"));
  traded = { series, lastTrade };
}

function describePicked() {
  const place = watch.order && ladder.querySelector(`[data-order="${CSS.escape(watch.order)}"]`);
  about.hidden = !place;
  byId("ladder-key").hidden = Boolean(place);
  if (!place) return;
  const [words, why, cancel] = about.children;
  words.textContent = words.title = place.title;
  why.dataset.why = watch.order;
  // Neither a quote, whose id names its series, nor a legging order is cancelled by itself.
  const cancellable = place.dataset.member === you.member && !watch.order.includes(":") && !place.dataset.legging;
  if (cancel) Object.assign(cancel, { value: watch.order, hidden: !cancellable });
}

onClick("#chain [data-series]", ({ dataset: { series, side, price, legging } }) => {
  const pick = new CustomEvent("floor:pick", { cancelable: true, detail: { series, side, price } });
  if (!document.dispatchEvent(pick)) return;
  select({ series, order: legging ?? "" });
  fillTicket(side, price, side === "buy" ? "offer" : "bid");
});

onClick("#ladder [data-rung]", (row, { target }) => {
  const place = target.closest(".place");
  const taking = place || target.closest(".away");
  const { order = "", strategy = watch.strategy } = place?.dataset ?? {};
  select({ order, strategy });
  const cell = target.closest(".bids, .offers");
  let side = "";
  // A click on a box, an away quote or the price beside them trades with it. One on an empty space joins that side.
  if (cell) side = cell.matches(".bids") === !taking ? "buy" : "sell";
  else if (row.matches(".best-offer") || row.querySelector(".offers .place")) side = "buy";
  else if (row.matches(".best-bid") || row.querySelector(".bids .place")) side = "sell";
  fillTicket(side, row.id === "rung-market" ? "" : row.dataset.rung, cell && (cell.matches(".bids") ? "bid" : "offer"));
});

for (const type of ["wheel", "touchmove", "keydown"]) {
  ladder.addEventListener(type, () => (scrolled = true), { passive: true });
}
// A press on the box itself is a press on its scroll bar.
ladder.addEventListener("pointerdown", ({ target }) => (scrolled ||= target === ladder));
ladder.addEventListener("pointermove", ({ pointerType }) => ladder.classList.toggle("pointed", pointerType === "mouse"));
ladder.addEventListener("pointerleave", () => ladder.classList.remove("pointed"));
ladder.addEventListener("scroll", markCutRows, { passive: true });
byId("centre").addEventListener("click", centre);
new ResizeObserver(() => scrolled || centre()).observe(ladder);
onPanel("ladder", scaleSizes);
onPanel("ladder", keepInView);
onPanel("ladder", markCutRows);
onPanel("ladder", flashTrade);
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
  if (top < row.offsetHeight || top > chain.clientHeight - row.offsetHeight) {
    chain.scrollTop = row.offsetTop - chain.clientHeight / 2;
  }
});
