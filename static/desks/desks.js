// The thresholds dialog opens on the figures of the row that it was opened from.
import { openDialog } from "../base/widgets.js";
import { all, byId, onClick } from "../floor/dom.js";

function fill(form, values) {
  for (const control of form.querySelectorAll("[name]")) {
    control[control.type === "checkbox" ? "checked" : "value"] = values[control.name];
    control.removeAttribute("aria-invalid");
  }
  form.querySelector(".outcome").replaceChildren();
}

onClick("[data-thresholds]", ({ dataset }) => {
  const dialog = byId("thresholds");
  const inClass = JSON.parse(dataset.thresholds);
  for (const form of all("form", dialog)) fill(form, form.id === "class-risk" ? inClass : JSON.parse(dataset.marketWide));
  for (const label of all("[data-shows]", dialog)) label.textContent = inClass[label.dataset.shows];
  openDialog(dialog);
});
