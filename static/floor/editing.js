// Nobody else moves a screen while its ticket is being edited, and the ticket says what changed around it.
import { isEdited, warn } from "../base/drafts.js";
import { select, watch } from "../base/live.js";
import { all, byId, onClick } from "./dom.js";

// A ticket without the focus still counts as being edited for this long.
const ATTENTION_MS = 30_000;
const RETRY_MS = 1000;
const FAR_CENTS = 5;
const PRICES = ["price", "stop", "net", "bid", "offer", "match_limit"];
const STATES = { halted: "has been halted", closed: "has closed", rotation: "is in rotation", open: "has opened" };
const KEPT = `tickets:${document.body.dataset.room}`;

const tickets = byId("tickets");
const note = byId("ticket-note");
const began = new WeakMap();
const warned = new WeakMap();
let touchedAt = -Infinity;
let waiting = null;

const openTicket = () => tickets?.querySelector("[data-tab]:not([hidden]) form");
const priceFields = (form) => PRICES.map((name) => form.elements[name]).filter((field) => field && !field.disabled);
const cents = (text) => Math.round(parseFloat(text) * 100);

function editing() {
  const form = openTicket();
  return isEdited(form) && (form.contains(document.activeElement) || performance.now() - touchedAt < ATTENTION_MS);
}

/** Empties the prices that were meant for another market, and has each ticket checked before it is sent. */
export function clearPrices(name, now) {
  for (const form of tickets ? all("form", tickets) : []) {
    const onSeries = form.elements.series && form.dataset.on !== "strategy";
    if (Boolean(onSeries) !== (name === "series")) continue;
    const priced = priceFields(form).filter((field) => field.value);
    for (const field of priced) field.value = "";
    began.delete(form);
    // With no price to clear, a market order or a withdrawn quote would still go through.
    if (priced.length) warn(form, `The screen was moved to ${now}, so the price was cleared.`);
    else if (isEdited(form) || form.contains(document.activeElement)) warn(form, `The screen was moved to ${now}.`);
  }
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

/** The market that the form's price is judged against. */
function marketOf(form) {
  const shown = form.elements.series ? byId("series-title") : form.querySelector("[data-bid]");
  if (!shown) return null;
  const { name, bid, offer, rotating, luld } = shown.dataset;
  const prices = form.dataset.on === "strategy" ? {} : { bid, offer };
  return { name, luld, state: rotating ? "rotation" : shown.dataset.state, ...prices };
}

function movedAway(form, was, now) {
  const prices = priceFields(form).map((field) => cents(field.value)).filter(Number.isFinite);
  if (!prices.length && form.elements.type?.value !== "market") return false;
  return ["bid", "offer"].some((side) => {
    if (was[side] === now[side]) return false;
    const [before, after] = [cents(was[side]), cents(now[side])];
    const reaches = (price, best) => (side === "bid" ? price <= best : price >= best);
    return !(Math.abs(after - before) < FAR_CENTS) || prices.some((price) => reaches(price, before) !== reaches(price, after));
  });
}

function marketNews(form) {
  const [was, now] = [began.get(form), marketOf(form)];
  if (!isEdited(form) || !now) return "";
  // A click fills the ticket before its series has been drawn.
  if (was?.name !== now.name) return began.set(form, now) && "";
  if (was.state !== now.state) return `${now.name} ${STATES[now.state]} since you began.`;
  if (was.luld !== now.luld && now.luld !== "normal") return `The stock has entered a ${now.luld === "limit" ? "Limit" : "Straddle"} State.`;
  if (!movedAway(form, was, now)) return "";
  return `The market has moved from ${was.bid} × ${was.offer} to ${now.bid} × ${now.offer} since you set the price.`;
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

/** Loads the page again, with what was typed in the tickets and the console. */
export function reloadKeepingTickets(why) {
  const forms = all("#tickets form, #console").filter(isEdited);
  const values = forms.map((form) => [form.id, [...new FormData(form)]]);
  sessionStorage.setItem(KEPT, JSON.stringify({ why, values }));
  location.reload();
}

function restoreTickets() {
  const { why, values = [] } = JSON.parse(sessionStorage.getItem(KEPT)) ?? {};
  sessionStorage.removeItem(KEPT);
  for (const [id, entries] of values.filter(([id]) => byId(id))) {
    for (const field of all("[name]:not([type=hidden])", byId(id))) {
      const kept = entries.filter(([name]) => name === field.name).map(([, value]) => value);
      if (field.matches("[type=radio], [type=checkbox]")) field.checked = kept.includes(field.value);
      else if (kept.length) field.value = kept[0];
    }
    byId(id).querySelector("[name]:not([type=hidden])").dispatchEvent(new Event("input", { bubbles: true }));
    warn(byId(id), why);
  }
}

if (tickets) {
  tickets.addEventListener("input", ({ target, isTrusted }) => {
    if (isTrusted) touchedAt = performance.now();
    if (PRICES.includes(target.name) || !began.has(target.form)) began.set(target.form, marketOf(target.form));
    warned.delete(target.form);
    showNote();
  });
  tickets.addEventListener("draft:warned", ({ target, detail }) => {
    warned.set(target, detail);
    showNote();
  });
  tickets.addEventListener("command", ({ target, detail }) => {
    warned.delete(target);
    if (detail.kind === "done") began.delete(target);
    showNote();
  });
  tickets.addEventListener("shown", showNote);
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
  document.addEventListener("live:frame", restoreTickets, { once: true });
  setInterval(() => waiting && !editing() && goThere(), RETRY_MS);
}
