// The tickets: filling them from a click, and offering only the fields that apply.
import { you } from "../base/live.js";
import { reveal } from "../base/widgets.js";
import { all, byId, onClick } from "./dom.js";

export const orderTicket = byId("order-ticket");
let sendingFor = "";
let sentAs = "";

function set(form, name, value) {
  const control = form.elements[name];
  if (!control) return;
  control.value = value;
  (control.form ? control : control[0]).dispatchEvent(new Event("input", { bubbles: true }));
}

/** Fills whichever ticket is open. An order takes `side`; a quote takes the `column` clicked in. */
export function fillTicket(side, price, column) {
  const form = document.querySelector("#tickets [data-tab]:not([hidden]) form");
  if (!form) return;
  if (form.elements.bid) {
    if (column && price) set(form, column, price);
    return;
  }
  if (side) set(form, "side", side);
  set(form, form.elements.type?.value === "stop" ? "stop" : "price", price);
}

/** Opens a ticket with these values, ready to be typed in. */
export function startTicket(form, values, first) {
  if (!form) return;
  reveal(form);
  for (const [name, value] of Object.entries(values)) set(form, name, value);
  form.elements[first].focus();
  form.elements[first].select();
}

function offerFields() {
  for (const label of all("[data-types]", orderTicket)) {
    label.hidden = label.control.disabled = !label.dataset.types.split(" ").includes(orderTicket.elements.type.value);
  }
  // A badge lists the instructions that are set, since their menu is usually closed.
  const on = all("[data-short]:enabled", orderTicket).filter((each) => (each.type === "checkbox" ? each.checked : each.value));
  Object.assign(byId("instructions-on"), { hidden: !on.length, textContent: on.map((each) => each.dataset.short).join(", ") });
}

function showSender() {
  const series = byId("series-title")?.textContent ?? "";
  const now = [series, you.member].join();
  if (now === sendingFor) return;
  sendingFor = now;
  byId("ticket-series").textContent = series;
  byId("ticket-member").textContent = you.member;
  // The last answer names its series, so it outlasts a move by the instructor, but not a change of member.
  if (you.member !== sentAs) for (const outcome of all("#tickets .outcome")) outcome.replaceChildren();
  sentAs = you.member;
}

if (orderTicket) {
  document.addEventListener("live:frame", showSender);
  orderTicket.addEventListener("input", offerFields);
  offerFields();
  onClick(".class-tab, #chain [data-series], [data-select]", () => {
    for (const outcome of all("#tickets .outcome")) outcome.replaceChildren();
  });
  // Editing a ticket clears the last order's outcome.
  byId("tickets").addEventListener("input", ({ target }) => {
    target.removeAttribute("aria-invalid");
    target.form?.querySelector(".outcome")?.replaceChildren();
  });
}
