// Nobody else moves a screen while its ticket is being edited, and the ticket says what changed around it.
import { isEdited, warn } from "../base/drafts.js";
import { select, watch } from "../base/live.js";
import { all, byId, onClick } from "./dom.js";
import { forgetMarket, marketNews, noteMarket, priceFields } from "./market_news.js";

// A ticket without the focus still counts as being edited for this long.
const ATTENTION_MS = 30_000;
const RETRY_MS = 1000;

const tickets = byId("tickets");
const note = byId("ticket-note");
const warned = new WeakMap();
let touchedAt = -Infinity;
let waiting = null;

const openTicket = () => tickets?.querySelector("[data-tab]:not([hidden]) form");

/** Whether to wait. Any form holds off a rewind or another room, but only a ticket minds the series. */
function editing() {
  const [form, focused] = [openTicket(), document.activeElement.form];
  if (waiting.go && isEdited(focused) && focused.checkVisibility()) return true;
  return isEdited(form) && (form === focused || performance.now() - touchedAt < ATTENTION_MS);
}

function clearTicket(form, now) {
  const priced = priceFields(form).filter((field) => field.value);
  for (const field of priced) field.value = "";
  forgetMarket(form);
  // With no price to clear, a market order or a withdrawn quote would still go through.
  if (priced.length) warn(form, `The screen was moved to ${now}, so the price was cleared.`);
  else if (isEdited(form) || form.contains(document.activeElement)) warn(form, `The screen was moved to ${now}.`);
}

/** Empties the prices that were meant for another market, and has each ticket checked before it is sent. */
export function clearPrices(name, now) {
  for (const form of tickets ? all("form", tickets) : []) {
    const onSeries = form.elements.series && form.dataset.on !== "strategy";
    if (Boolean(onSeries) === (name === "series")) clearTicket(form, now);
  }
}

/** A list of strategies that is drawn again may show another, which nobody here chose. */
function guardStrategy({ target: choice }) {
  if (choice.name !== "strategy" || !choice.value) return;
  const { value: was, form } = choice;
  queueMicrotask(() => {
    if (choice.value === was || (choice.value && choice.value === watch.strategy)) return;
    clearTicket(form, choice.value || watch.series);
  });
}

function goThere() {
  const { changes, go } = waiting;
  waiting = null;
  for (const name of ["series", "strategy"]) {
    if (changes[name] && changes[name] !== watch[name]) clearPrices(name, changes[name]);
  }
  if (Object.keys(changes).length) select(changes);
  go?.();
  showNote();
}

/**
 * Changes the selection on someone else's behalf, or calls `go`, once no ticket is being edited.
 * Until then the ticket says `text`, and offers to go.
 */
export function lead(changes, { text = "", go = null } = {}) {
  const elsewhere = ["series", "strategy"].map((name) => changes[name] !== watch[name] && changes[name]).find(Boolean);
  waiting = {
    changes: { ...waiting?.changes, ...changes },
    go: go ?? waiting?.go,
    text: text || (elsewhere ? `The instructor has moved to ${elsewhere}.` : waiting?.go && waiting.text),
  };
  if (waiting.text && editing()) showNote();
  else goThere();
}

/** Drops a `go` that is still waiting for a ticket. */
export function stopLeading(go) {
  if (waiting?.go !== go) return;
  const { changes } = waiting;
  waiting = null;
  lead(changes);
}

function showNote() {
  const form = openTicket();
  if (!form) return;
  const held = waiting && `${waiting.text} Your ticket has not changed.`;
  const text = [held, warned.get(form), marketNews(form)].filter(Boolean).join(" ");
  const [words, button] = note.children;
  if (words.textContent !== text) words.textContent = text;
  button.hidden = !waiting;
  note.classList.toggle("sr-only", !text);
}

if (tickets) {
  tickets.addEventListener("input", ({ target, isTrusted }) => {
    if (isTrusted) touchedAt = performance.now();
    noteMarket(target);
    warned.delete(target.form);
    showNote();
  });
  tickets.addEventListener("draft:warned", ({ target, detail }) => {
    warned.set(target, detail);
    showNote();
  });
  tickets.addEventListener("command", ({ target, detail }) => {
    warned.delete(target);
    if (detail.kind === "done") forgetMarket(target);
    showNote();
  });
  tickets.addEventListener("shown", showNote);
  tickets.addEventListener("live:before-panel", guardStrategy);
  onClick("#ladder [data-rung]", () => (touchedAt = performance.now()));
  onClick("#ticket-note button", goThere);
  // Whoever sends something else, such as a situation, has left the ticket.
  document.addEventListener("htmx:config:request", ({ detail: { ctx } }) => {
    if (ctx.sourceElement.matches("[data-command]") && !tickets.contains(ctx.sourceElement)) touchedAt = -Infinity;
  });
  // A series that one picks for oneself outranks one that was waiting.
  document.addEventListener("live:select", ({ detail }) => {
    if (waiting && !waiting.go && "series" in detail && !("expiry" in (detail.options ?? {}))) waiting = null;
    showNote();
  });
  document.addEventListener("live:frame", showNote);
  // A caption or a notice that comes above must not push a ticket out of sight while it is typed in.
  const above = new ResizeObserver(() => {
    if (isEdited(document.activeElement.form) && tickets.contains(document.activeElement)) tickets.scrollIntoView({ block: "nearest" });
  });
  for (const each of [byId("staged"), byId("ladder-card"), note]) above.observe(each);
  setInterval(() => waiting && !editing() && goThere(), RETRY_MS);
}
