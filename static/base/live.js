// The room's socket: what this page watches, the panels that come back, and the room's clock.
import { offer } from "./widgets.js";

const SILENCE_MS = 8000;
// Half of what the server sends unacknowledged. In a large class, reading these delays orders.
const FRAMES_PER_ACK = 12;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 3000;
const FINAL_CLOSES = {
  4403: "You no longer have a seat in this room.",
  4404: "This room has been deleted.",
};

const room = document.body.dataset.room;
const storageKey = `watch:${room}`;

/** The selection. All but the rewind position survives a reload. Change it with `select`. */
export const watch = {
  series: "", option_class: "", strategy: "", order: "", member: "", xray: true, options: {},
  ...JSON.parse(sessionStorage.getItem(storageKey)),
  at: null,
};
/** The last frame's `state` and `you`; null until there is one. */
export let state = null;
export let you = null;

let socket = null;
let lastSent = "";
let stateCameAt = 0;
let silence = 0;
let retryMs = FIRST_RETRY_MS;
let pressed = null;
const texts = new Map();
const undrawn = new Map();
const drawn = new WeakMap();

const announce = (type, detail, on = document) =>
  on.dispatchEvent(new CustomEvent(type, { detail, bubbles: true }));

export function select(changes) {
  const options = { ...watch.options, ...changes.options };
  Object.assign(watch, changes, { options });
  sessionStorage.setItem(storageKey, JSON.stringify(watch));
  showSelection();
  refresh();
  announce("live:select", changes);
}

function showSelection() {
  for (const element of document.querySelectorAll("[data-watch]")) {
    element[element.matches("input, select") ? "value" : "textContent"] = watch[element.dataset.watch];
  }
}

// With the fraction of a millisecond, or at 1/100 speed a countdown's bar would move in jerks.
const exactlyNow = () => you.now ?? state.now + state.rate * (performance.now() - stateCameAt);

/** The room's time now, or that of the moment rewound to. */
export const now = () => (state ? Math.floor(exactlyNow()) : 0);

/** Tells the server what is on screen. Panels in hidden tabs are left out. */
export function refresh() {
  const wanted = [...document.querySelectorAll("[data-panel]")]
    .filter((panel) => !panel.closest("[data-tab][hidden], dialog:not([open])"))
    .map((panel) => panel.dataset.panel);
  if (!socket && room && wanted.length && window.htmx) connect();
  const message = JSON.stringify({ type: "watch", patches: true, panels: [...new Set(wanted)], ...watch });
  if (socket?.readyState === WebSocket.OPEN && message !== lastSent) socket.send((lastSent = message));
}

function showConnection(label, tone, problem = "") {
  const badge = document.getElementById("connection");
  const banner = document.getElementById("banner");
  if (badge.textContent === label && banner.textContent === problem) return;
  Object.assign(badge, { textContent: label, className: `badge ${tone}`, hidden: false });
  Object.assign(banner, { textContent: problem, hidden: !problem });
  document.getElementById("opening").hidden = true;
  document.body.classList.toggle("stale", Boolean(problem));
  if (problem && state) state = { ...state, now: now(), rate: 0 };
}

// The bar moves, and the text stays, so that a screen reader is not interrupted at every step.
function showOpening({ done, total }) {
  showConnection("Opening", "warn");
  const box = document.getElementById("opening");
  box.hidden = false;
  Object.assign(box.querySelector("progress"), { max: total, value: done });
  box.querySelector("span").textContent = `${done.toLocaleString("en")} of ${total.toLocaleString("en")} commands read`;
  document.body.classList.add("stale");
  if (state) state = { ...state, now: now(), rate: 0 };
}

function connect() {
  const scheme = location.protocol === "https:" ? "wss" : "ws";
  let expected = 1;
  let synced = true;
  lastSent = "";
  socket = new WebSocket(`${scheme}://${location.host}/rooms/${room}/socket/`);
  socket.onopen = refresh;
  socket.onclose = ({ code }) => onConnectionLost(code);
  socket.onmessage = ({ data }) => {
    restartSilenceTimer();
    const message = JSON.parse(data);
    if (message.type === "frame") {
      const inStep = message.full || (synced && message.n === expected);
      if (synced && !inStep) socket.send('{"type":"sync"}');
      [synced, expected, retryMs] = [inStep, message.n + 1, FIRST_RETRY_MS];
      if (message.n % FRAMES_PER_ACK === 0) socket.send(JSON.stringify({ type: "ack", n: message.n }));
      if (inStep) applyFrame(message);
    } else if (message.type === "opening") {
      showOpening(message);
    } else if (message.type === "away") {
      showConnection("Engine away", "bad",
        "The engine is not answering. What you see may be out of date, and nothing can be sent until it is back.");
    } else if (message.type === "error") {
      showConnection("Error", "bad", message.message);
    }
  };
  restartSilenceTimer();
}

// A pulled cable fires no close event, so silence also counts as a lost connection.
function restartSilenceTimer() {
  clearTimeout(silence);
  silence = setTimeout(onConnectionLost, SILENCE_MS);
}

function onConnectionLost(code) {
  clearTimeout(silence);
  socket.onopen = socket.onclose = socket.onmessage = null;
  socket.close();
  if (code in FINAL_CLOSES) return showConnection("Closed", "bad", FINAL_CLOSES[code]);
  showConnection("Offline", "bad", "The connection to the room is lost, so what you see may be out of date. Reconnecting…");
  setTimeout(connect, retryMs * (1 + Math.random() / 2));
  retryMs = Math.min(retryMs * 2, LONGEST_RETRY_MS);
}

function applyFrame(frame) {
  ({ state, you } = frame);
  stateCameAt = performance.now();
  if (you.at === null) showConnection("● Live", "good");
  else showConnection("Rewound", "warn");
  for (const [name, sent] of Object.entries(frame.panels)) {
    // A patch is a list of new text, and of ranges of the panel's last text.
    const html = [sent].flat().map((part) => (typeof part === "string" ? part : texts.get(name).slice(...part))).join("");
    texts.set(name, html);
    for (const panel of document.querySelectorAll(`[data-panel="${name}"]`)) undrawn.set(panel, html);
  }
  draw();
  offerByRole();
  document.body.dataset.member = you.member;
  announce("live:frame", frame);
}

/** Draws the panels received, but not under a pressed pointer or in a panel that is `[data-held]`. */
export function draw() {
  for (const [panel, html] of undrawn) {
    if (drawn.get(panel) === html) {
      undrawn.delete(panel);
    } else if (panel === pressed || panel.hasAttribute("data-held")) {
      announce("live:held", html, panel);
    } else {
      undrawn.delete(panel);
      drawn.set(panel, html);
      announce("live:before-panel", panel.dataset.panel, panel);
      htmx.swap({ text: html.trim(), target: panel, sourceElement: panel, swap: "innerMorph" });
      tick(panel);
      announce("live:panel", panel.dataset.panel, panel);
    }
  }
}

// The members panel knows what kind of member is being acted as.
function offerByRole() {
  const role = document.querySelector(`[data-panel="members"] [value="${CSS.escape(you.member)}"]`)?.dataset.role;
  for (const element of document.querySelectorAll("[data-roles]")) {
    offer(element, element.dataset.roles.split(" ").includes(role));
  }
}

const twoDigits = (number) => String(Math.floor(number)).padStart(2, "0");

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function tick(root) {
  const at = now();
  for (const element of root.querySelectorAll("[data-until]")) {
    const { from, until } = element.dataset;
    const left = Math.max(0, until - at);
    if (element.matches("progress")) element.value = (element.max * Math.max(0, until - exactlyNow())) / (until - from || 1);
    else write(element, left < 10_000 ? `${left} ms` : `${Math.ceil(left / 1000)} s`);
  }
  for (const element of root.querySelectorAll("[data-since]")) {
    const seconds = Math.max(0, at - element.dataset.since) / 1000;
    write(element, `${Math.floor(seconds / 60)}:${twoDigits(seconds % 60)}`);
  }
  for (const element of root.querySelectorAll("[data-clock]")) {
    write(element, new Date(at).toISOString().slice(11, 23));
  }
}

document.addEventListener("click", ({ target }) => {
  const chooser = target.closest("[data-select]");
  if (chooser) select(JSON.parse(chooser.dataset.select));
});
document.addEventListener("change", ({ target }) => {
  if (target.dataset.option) select({ options: { [target.dataset.option]: target.value } });
  else if (target.dataset.watch) select({ [target.dataset.watch]: target.value });
});
// A row that moved between press and release would take the click meant for another.
document.addEventListener("pointerdown", ({ target }) => (pressed = target.closest("[data-panel]")));
for (const type of ["pointerup", "pointercancel", "contextmenu"]) {
  document.addEventListener(type, () => setTimeout(() => { pressed = null; draw(); }));
}
document.addEventListener("shown", refresh);
document.addEventListener("close", refresh, true);
document.addEventListener("htmx:after:swap", ({ target }) => {
  if (target.dataset?.panel) return;
  showSelection();
  refresh();
});
// Not a round number, so that the clock's last digits are seen to move.
setInterval(() => state && !document.hidden && tick(document), 53);

for (const control of document.querySelectorAll("[data-option]")) {
  control.value = watch.options[control.dataset.option] ??= control.value;
}
showSelection();
// Frames need htmx, and the page's own scripts may still change the selection.
document.addEventListener("DOMContentLoaded", refresh);
