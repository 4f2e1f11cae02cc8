// Sends `[data-command]` forms and buttons, and shows the outcome beside them.
import { takeRemoved, takeWarning } from "./drafts.js";
import { state, watch, you } from "./live.js";
import { reveal } from "./widgets.js";

const TOAST_MS = 7000;
const csrfToken = document.querySelector("meta[name=csrf-token]").content;
// Each form's last unanswered request. Sending the same content again is a retry, under the same id.
const unanswered = new WeakMap();
let moment = "";

// crypto.randomUUID is missing over plain HTTP.
const newId = () => [...crypto.getRandomValues(new Uint32Array(4))].map((n) => n.toString(36)).join("");

export function toast(content) {
  const box = document.createElement("div");
  box.className = "outcome";
  box.append(content);
  document.getElementById("toasts").replaceChildren(box);
  setTimeout(() => box.remove(), TOAST_MS);
}

const dismiss = (outcome) => (outcome.closest("#toasts > *") ?? outcome).remove();

function problemOutcome(kind, heading, text) {
  const outcome = document.createElement("div");
  const line = Object.assign(document.createElement("p"), { className: "refused" });
  const strong = Object.assign(document.createElement("strong"), { className: "bad", textContent: heading });
  outcome.dataset.outcome = kind;
  line.append(strong, " ", text);
  outcome.append(line);
  return outcome;
}

/** An answer is true of one moment, so it says which. A ticket's also names its market, which may change. */
function date(outcome, form) {
  const line = outcome.querySelector("p");
  if (!line || !outcome.dataset.at) return;
  const sent = new FormData(form?.closest("#tickets") ? form : undefined);
  const market = sent.get("strategy") || sent.get("series");
  const time = new Date(Number(outcome.dataset.at)).toISOString().slice(11, 19);
  const textContent = `As of ${time}${market && !line.textContent.includes(market) ? `, in ${market}` : ""}`;
  line.append(" ", Object.assign(document.createElement("span"), { className: "as-of", textContent }));
}

function report(source, outcome) {
  const form = source.closest("form");
  date(outcome, form);
  const box = form?.querySelector(".outcome");
  // An earlier answer must not cover this one, or pass for it.
  document.querySelectorAll("#toasts [data-outcome]").forEach(dismiss);
  if (box?.isConnected) box.replaceChildren(outcome);
  else if (outcome.textContent.trim()) toast(outcome);
  if (box && outcome.dataset.outcome !== "done" && form.contains(document.activeElement)) {
    for (const each of [box, document.activeElement]) each.scrollIntoView({ block: "nearest" });
  }
  const invalid = outcome.dataset.invalid?.split(" ") ?? [];
  for (const control of form?.querySelectorAll("[name]") ?? []) {
    if (invalid.includes(control.name)) control.setAttribute("aria-invalid", "true");
    else control.removeAttribute("aria-invalid");
  }
  reveal(form?.querySelector("[aria-invalid]"));
  const kind = outcome.dataset.outcome;
  if (kind !== "unanswered") unanswered.delete(source);
  const detail = { kind, order: outcome.dataset.order ?? "", outcome };
  source.dispatchEvent(new CustomEvent("command", { bubbles: true, detail }));
}

function noAnswer(source, text) {
  const advice = source.matches("[data-command]") ? " Sending it again is safe: it will not be done twice." : "";
  return problemOutcome("unanswered", "No answer.", text + advice);
}

document.addEventListener("htmx:config:request", (event) => {
  const { request, sourceElement: source } = event.detail.ctx;
  if (request.method !== "GET") request.headers["X-CSRFToken"] = csrfToken;
  if (!source.matches("[data-command]")) return;
  if (watch.at !== null) {
    event.preventDefault();
    const outcome = problemOutcome("invalid", "Not sent.", "You are looking at the past. Return to live, or branch a room from here.");
    outcome.dataset.rewound = "";
    return report(source, outcome);
  }
  const warning = takeWarning(source);
  if (warning) {
    event.preventDefault();
    return report(source, problemOutcome("invalid", "Not sent.", `${warning} Check it, and send it again.`));
  }
  if (!request.body.has("acting")) request.body.set("acting", you?.member ?? watch.member);
  const content = new URLSearchParams(request.body).toString();
  if (unanswered.get(source)?.content !== content) unanswered.set(source, { content, id: newId() });
  request.body.set("client_id", unanswered.get(source).id);
  if (!state) return;
  request.body.set("seen_member", you.member);
  request.body.set("seen_resets", state.resets);
});

// An answer does not belong to a moment rewound to, or to a history that has been reset.
document.addEventListener("live:frame", () => {
  const was = moment;
  moment = `${you.at} ${state.resets}`;
  if (was && was !== moment) document.querySelectorAll("[data-outcome][data-at]").forEach(dismiss);
});

document.addEventListener("live:select", () => {
  if (watch.at === null) document.querySelectorAll("[data-outcome][data-rewound]").forEach(dismiss);
});

// A form that goes while it is being sent gets the exchange's own answer.
document.addEventListener("live:panel", () => {
  const lost = takeRemoved().filter((form) => !unanswered.has(form));
  if (!lost.length || watch.at !== null) return;
  toast(problemOutcome("invalid", "Not sent.", "The card that you were typing in has gone."));
});

document.addEventListener("htmx:after:request", (event) => {
  const { response, text, sourceElement: source } = event.detail.ctx;
  const isHtml = response.headers.get("Content-Type")?.includes("html");
  if (response.status >= 500 || (response.status >= 400 && !isHtml)) {
    // A bare sentence is text, and htmx would swap it in as HTML.
    event.preventDefault();
    // The sandbox's own sentence says what was done. After a crash or a proxy's page, nobody knows.
    if (isHtml) report(source, noAnswer(source, "Something went wrong on the server."));
    else if (response.status > 500) report(source, problemOutcome("unanswered", "No answer.", text));
    else report(source, problemOutcome("refused", "Refused.", text));
  } else if (source.matches("[data-command]") && !response.headers.has("HX-Redirect")) {
    event.preventDefault();
    const page = new DOMParser().parseFromString(text, "text/html");
    report(source, page.querySelector("[data-outcome]") ?? problemOutcome("invalid", "Not sent.", "Reload the page and try again."));
  }
});

document.addEventListener("htmx:error", ({ detail: { ctx } }) => {
  if (!ctx || ctx.response) return;
  report(ctx.sourceElement, noAnswer(ctx.sourceElement, "The server could not be reached."));
});
