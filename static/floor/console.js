// The console: lines of the scenario language, with history, completion and help.
import { openDialog } from "../base/widgets.js";
import { byId } from "./dom.js";

const MOST_HISTORY = 100;
const TYPING_MS = 80;

const form = byId("console");
const line = byId("console-line");
const past = JSON.parse(localStorage.getItem("console")) ?? [];
let recalled = past.length;
let draft = "";
let sent = "";
let timer = 0;
// The options for the word before the caret, and which of them Tab has reached.
let completion = null;

function make(tag, text, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

const ask = (url, query) =>
  fetch(`${url}?${new URLSearchParams(query)}`).then((response) => response.json()).catch(() => null);

const beforeCaret = () => line.value.slice(0, line.selectionStart);

async function complete() {
  clearTimeout(timer);
  const typed = beforeCaret();
  const lineStart = typed.lastIndexOf("\n") + 1;
  const found = line.value && (await ask(form.dataset.complete, { text: typed.slice(lineStart) }));
  if (typed !== beforeCaret()) return;
  completion = found?.options ? { ...found, start: lineStart + found.start, reached: -1 } : null;
  showHints();
}

function showHints() {
  byId("console-hints").hidden = !(completion?.options.length || completion?.usage);
  if (!completion) return;
  const { usage, wanted, options, reached } = completion;
  byId("console-usage").replaceChildren(make("code", usage), wanted && usage ? `Next: ${wanted}` : "");
  const buttons = options.map((option) => make("button", option, { type: "button", tabIndex: -1 }));
  buttons[reached]?.setAttribute("aria-pressed", "true");
  byId("console-options").replaceChildren(...buttons);
}

function accept(option) {
  line.setRangeText(option.endsWith("=") ? option : `${option} `, completion.start, line.selectionStart, "end");
  completion = null;
  return complete();
}

async function tab() {
  if (!completion) await complete();
  const options = completion?.options ?? [];
  if (options.length === 1) return accept(options[0]);
  if (!options.length) return;
  completion.reached = (completion.reached + 1) % options.length;
  line.setRangeText(options[completion.reached], completion.start, line.selectionStart, "end");
  showHints();
}

function dropHints() {
  clearTimeout(timer);
  completion = null;
  showHints();
}

function recall(step) {
  if (recalled === past.length) draft = line.value;
  recalled = Math.max(0, Math.min(past.length, recalled + step));
  line.value = past[recalled] ?? draft;
  dropHints();
}

async function showHelp(topic) {
  const every = (await ask(form.dataset.help, {}))?.words ?? [];
  const words = every.filter(({ name }) => name.startsWith(topic));
  const box = byId("console-help").lastElementChild;
  box.replaceChildren(
    words.length ? "" : make("p", `No command begins with “${topic}”. These are all of them.`, { className: "notice warn" })
  );
  let group = "";
  for (const word of words.length ? words : every) {
    if (word.group !== group) box.append(make("h3", (group = word.group)), make("dl", ""));
    box.lastChild.append(make("dt", word.usage, { className: "mono" }), make("dd", word.help));
  }
  openDialog(byId("console-help"));
}

function send() {
  sent = line.value;
  const text = sent.trim();
  if (!text) return;
  if (past.at(-1) !== text) past.push(text);
  recalled = past.length;
  localStorage.setItem("console", JSON.stringify(past.slice(-MOST_HISTORY)));
  dropHints();
  const help = /^help(?:\s+(.*))?$/i.exec(text);
  if (!help) return form.requestSubmit();
  line.value = "";
  showHelp(help[1]?.toLowerCase() ?? "");
}

function press(event) {
  const oneLine = !line.value.includes("\n") || line.value === past[recalled];
  if (event.key === "Enter" && !event.shiftKey) send();
  // Tab leaves an empty console, and Escape leaves any.
  else if (event.key === "Tab" && !event.shiftKey && line.value) tab();
  else if (event.key === "ArrowUp" && oneLine) recall(-1);
  else if (event.key === "ArrowDown" && oneLine) recall(1);
  else return;
  event.preventDefault();
}

if (form) {
  line.addEventListener("keydown", press);
  line.addEventListener("blur", dropHints);
  line.addEventListener("input", () => {
    completion = null;
    clearTimeout(timer);
    timer = setTimeout(complete, TYPING_MS);
  });
  byId("console-options").addEventListener("pointerdown", (event) => {
    event.preventDefault();
    if (completion && event.target.matches("button")) accept(event.target.textContent);
  });
  form.addEventListener("command", ({ detail }) => {
    if (detail.kind === "done" && line.value === sent) line.value = "";
  });
}
