// What was typed outlasts a page load that someone else caused: a new role, or the class's move to another room.
import { toast } from "../base/commands.js";
import { isEdited, warn } from "../base/drafts.js";
import { select, watch } from "../base/live.js";
import { openDialog, reveal } from "../base/widgets.js";
import { all, byId } from "./dom.js";

const KEPT = "typed";

/** Loads `url`, or this page again. There the forms are as they were, and say `why` before they are sent. */
export function leaveKeepingForms(why, url = "") {
  const forms = all("form[id][data-command]").filter((form) => isEdited(form) && !form.closest("dialog:not([open])"));
  const focused = document.activeElement;
  const { strategy, options: { changing = "" } } = watch;
  sessionStorage.setItem(KEPT, JSON.stringify({
    why,
    selection: { strategy, options: { changing } },
    values: forms.map((form) => [form.id, [...new FormData(form)]]),
    open: document.querySelector("#tickets [data-tab]:not([hidden]) form")?.id,
    focus: [focused.form?.getAttribute("id"), focused.name],
  }));
  if (url) location.assign(url);
  else location.reload();
}

function restoreField(field, kept) {
  if (field.matches("[type=radio], [type=checkbox]")) {
    field.checked = kept.includes(field.value);
  } else if (kept.length) {
    // The choices of a hidden tab have not been drawn yet.
    if (field.options && ![...field.options].some(({ value }) => value === kept[0])) {
      field.add(Object.assign(document.createElement("option"), { textContent: kept[0] }));
    }
    field.value = kept[0];
  }
  if (kept.length) field.dispatchEvent(new Event("input", { bubbles: true }));
}

function restoreForm(form, entries, why) {
  for (const field of all("[name]:not([data-watch])", form)) {
    restoreField(field, entries.filter(([name]) => name === field.name).map(([, value]) => value));
  }
  if (form.closest("dialog")) openDialog(form.closest("dialog"));
  // A rewind or a branch may be without the series.
  const series = new Map(entries).get("series");
  warn(form, series && series !== watch.series ? `${why} This was typed for ${series}.` : why);
}

function restore({ why, selection, values, open, focus: [id, name] }) {
  select(selection);
  for (const [id, entries] of values) if (byId(id)) restoreForm(byId(id), entries, why);
  if (values.some(([id]) => !byId(id))) toast(`${why} What you were typing cannot be sent here.`);
  reveal(byId(open));
  if (values.length) byId(id)?.elements[name]?.focus?.();
}

const kept = JSON.parse(sessionStorage.getItem(KEPT));
sessionStorage.removeItem(KEPT);
// After the frame's other listeners, which settle the selection.
if (kept) document.addEventListener("live:frame", () => setTimeout(restore, 0, kept), { once: true });
