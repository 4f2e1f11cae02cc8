// A form that has been edited is never sent unawares after someone else changed what it would do.
import { state, you } from "./live.js";

const edited = new Set();
const warnings = new WeakMap();
const choices = new WeakMap();
let seat = null;

// Lessons and examples reset their room and change its seat at the reader's own request.
const SCRIPTED = "#lesson, .showing";

export const isEdited = (form) => edited.has(form);

/** Stops the form's next sending to say `text`, unless it is edited first. */
export function warn(form, text) {
  warnings.set(form, text);
  form.dispatchEvent(new CustomEvent("draft:warned", { bubbles: true, detail: text }));
}

/** The form's warning, which is given once. */
export function takeWarning(form) {
  const text = warnings.get(form);
  warnings.delete(form);
  return text;
}

function warnEdited(text) {
  for (const form of edited) warn(form, text);
}

/** The edited forms that have left the page since the last call, as an ended auction's do. */
export function takeRemoved() {
  return [...edited].filter((form) => !form.isConnected && edited.delete(form));
}

document.addEventListener("input", ({ target }) => {
  if (!target.form?.matches("[data-command]")) return;
  // An emptied console has nothing to lose.
  if (target.matches("#console-line") && !target.value) edited.delete(target.form);
  else edited.add(target.form);
  warnings.delete(target.form);
}, true);
document.addEventListener("command", ({ target, detail }) => detail.kind === "done" && edited.delete(target), true);

document.addEventListener("live:frame", () => {
  const was = seat;
  seat = { resets: state.resets, member: you.member };
  if (!was || document.querySelector(SCRIPTED)) return;
  if (was.resets !== seat.resets) warnEdited("The room was reset, or began a fresh history, after you began this.");
  else if (was.member !== seat.member && you.role !== "instructor") {
    warnEdited(`The instructor changed your seat. You now trade as ${seat.member || "nobody"}, not ${was.member}.`);
  }
});

// A list of choices that is drawn again keeps what was chosen, or says that it has gone.
document.addEventListener("live:before-panel", ({ target }) => {
  if (target.matches("select") && edited.has(target.form)) choices.set(target, target.value);
}, true);
document.addEventListener("live:panel", ({ target }) => {
  const chosen = choices.get(target);
  choices.delete(target);
  if (!chosen) return;
  if ([...target.options].some(({ value }) => value === chosen)) target.value = chosen;
  else warn(target.form, `${chosen} is no longer among the choices.`);
}, true);
