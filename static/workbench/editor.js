// The scenario editor: runs the text at each pause in typing, and ties each result to its line.

import { Gutter } from "./gutter.js";

const PAUSE_MS = 500;
const byId = (id) => document.getElementById(id);
const form = byId("editor");
const { text, name, saved, order } = form.elements;
const report = byId("report");
const gutter = new Gutter(byId("gutter"), text);

let savedText = text.value;
let latestRun = 0;
let timer;

// An anonymous visitor's first run or save signs them in as a guest, which replaces the CSRF token.
function refreshToken() {
  const prefix = `${form.dataset.csrfCookie}=`;
  const cookie = document.cookie.split("; ").find((each) => each.startsWith(prefix));
  if (cookie) form.elements.csrfmiddlewaretoken.value = cookie.slice(prefix.length);
}

async function request(url, method = "POST") {
  refreshToken();
  const body = method === "POST" ? new URLSearchParams(new FormData(form)) : undefined;
  body?.delete("order");
  const response = await fetch(url, { method, body }).catch(() => {
    throw new Error("The server is not answering. Your text is still here.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

async function run(url, method) {
  clearTimeout(timer);
  const thisRun = ++latestRun;
  try {
    const html = await (await request(url, method)).text();
    if (thisRun === latestRun) showReport(html);
  } catch (error) {
    if (thisRun !== latestRun) return;
    showReport("");
    byId("verdict").textContent = `✗ ${error.message}`;
  }
}

function showReport(html) {
  report.innerHTML = html;
  const verdict = report.querySelector("[data-verdict]") ?? document.createElement("span");
  byId("verdict").replaceChildren(verdict);
  const rows = [...report.querySelectorAll("li[data-line]")];
  gutter.marks = new Map(rows.map((row) => [Number(row.dataset.line), row.dataset.mark]));
  followCaret();
  if (verdict.dataset.again) timer = setTimeout(() => run(verdict.dataset.again, "GET"), PAUSE_MS);
}

function followCaret() {
  gutter.followCaret();
  const line = gutter.caretLine;
  const button = byId("at-caret");
  // A caret at the very start has not been placed, so it chooses no line.
  button.value = text.selectionStart ? line : "";
  button.textContent = `Open on the floor${button.value && ` at line ${line}`}`;
  report.querySelector(".here")?.classList.remove("here");
  const row = report.querySelector(`li[data-line="${line}"]`);
  row?.classList.add("here");
  if (row && document.activeElement === text) scrollToRow(row);
  showHint(gutter.lines[line - 1], row?.querySelector(".cause"));
}

function scrollToRow(row) {
  const bottom = row.offsetTop + row.offsetHeight - report.clientHeight;
  report.scrollTop = Math.min(row.offsetTop, Math.max(report.scrollTop, bottom));
}

function showHint(source, cause) {
  const [first, second] = source.trim().toLowerCase().split(/\s+/);
  const words = [...document.querySelectorAll("[data-word]")];
  const find = (wanted) => words.find((each) => each.dataset.word === wanted);
  const word = find(`${first} ${second}`) ?? find(first);
  const element = byId("hint");
  element.classList.toggle("bad", Boolean(cause));
  if (cause) element.textContent = cause.textContent;
  else if (word) element.replaceChildren(word.firstChild.cloneNode(true), " ", word.nextElementSibling.textContent);
  else element.textContent = "It runs as you type. Help lists every command.";
}

async function save() {
  const sent = text.value;
  try {
    const answer = await (await request(byId("save").formAction)).json();
    saved.value = answer.saved;
    name.value ||= answer.name;
    history.replaceState(null, "", answer.url);
    savedText = sent;
    byId("saving").textContent = "Saved";
    byId("problem").hidden = true;
  } catch (error) {
    Object.assign(byId("problem"), { textContent: error.message, hidden: false });
  }
}

form.addEventListener("submit", (event) => {
  refreshToken();
  const action = { run: () => run(form.action), save }[event.submitter?.id];
  if (action) {
    event.preventDefault();
    action();
  } else if (!event.submitter?.formTarget) {
    savedText = text.value; // a download, which some browsers treat as leaving the page
  }
});

form.addEventListener("keydown", (event) => {
  const held = event.ctrlKey || event.metaKey;
  const shortcut = held && { Enter: "run", s: "save" }[event.key];
  const id = shortcut || (event.target === order && event.key === "Enter" && "reduce");
  if (!id) return;
  event.preventDefault();
  form.requestSubmit(byId(id));
});

form.addEventListener("click", (event) => {
  const line = event.target.closest("[data-goes]")?.closest("[data-line]").dataset.line;
  if (line) gutter.goTo(Number(line));
});

text.addEventListener("input", () => {
  byId("saving").textContent = text.value === savedText ? "" : "Not saved";
  clearTimeout(timer);
  timer = setTimeout(() => run(form.dataset.check), PAUSE_MS);
});

document.addEventListener("selectionchange", () => document.activeElement === text && followCaret());
addEventListener("beforeunload", (event) => text.value !== savedText && event.preventDefault());

text.setSelectionRange(0, 0);
const linked = /^#line-(\d+)$/.exec(location.hash);
if (linked) gutter.goTo(Number(linked[1]));
run(form.dataset.check);
