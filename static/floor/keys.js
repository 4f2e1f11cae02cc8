// Keyboard shortcuts. templates/floor/parts/dialogs.html lists them.
import { select, watch } from "../base/live.js";
import { openDialog } from "../base/widgets.js";
import { nudgeSpeed, step, togglePause } from "./clock.js";
import { byId } from "./dom.js";
import { stepThrough, toggleRewind } from "./rewind.js";
import { orderTicket, startTicket } from "./tickets.js";

const TYPING = "input:not([type=range], [type=radio], [type=checkbox]), select, textarea";

const KEYS = {
  p: togglePause,
  "[": () => nudgeSpeed(-1),
  "]": () => nudgeSpeed(1),
  ".": () => (watch.at === null ? step() : stepThrough(1)),
  ",": () => watch.at !== null && stepThrough(-1),
  r: toggleRewind,
  b: () => startTicket(orderTicket, { side: "buy" }, "qty"),
  s: () => startTicket(orderTicket, { side: "sell" }, "qty"),
  q: () => startTicket(byId("quote-ticket"), {}, "bid_qty"),
  c: () => byId("chain").focus(),
  l: () => byId("ladder").focus(),
  x: () => select({ xray: !watch.xray }),
  "/": () => byId("console-line")?.focus(),
  "?": () => openDialog(byId("keys")),
};

// Speech input types single letters too, so the shortcuts can be turned off.
const enabled = byId("keys-on");
enabled.checked = localStorage.getItem("shortcuts") !== "off";
enabled.addEventListener("change", () => localStorage.setItem("shortcuts", enabled.checked ? "on" : "off"));

document.addEventListener("keydown", (event) => {
  if (event.defaultPrevented || document.querySelector("dialog[open]")) return;
  if (event.target.matches(TYPING)) return void (event.key === "Escape" && event.target.blur());
  // AltGr, which some keyboards need for the brackets, arrives as Ctrl with Alt.
  const modified = event.metaKey || event.ctrlKey !== event.altKey;
  const action = KEYS[event.key?.toLowerCase()];
  if (!action || modified || !enabled.checked) return;
  event.preventDefault();
  action();
});
