// What is selected: the class, expiry and series, the member acted as, and the view.
// Panels are shared between viewers, so what is one's own is marked here, not on the server.
import { select, state, watch, you } from "../base/live.js";
import { all, byId, onClick, onPanel } from "./dom.js";
import { clearPrices } from "./editing.js";
import { leaveKeepingForms } from "./leaving.js";

const lastSeriesOf = new Map();
let reloading = false;

function mark() {
  const current = (element, is) =>
    (is ? element.setAttribute("aria-current", "true") : element.removeAttribute("aria-current"));
  for (const tab of all(".class-tab")) current(tab, tab.dataset.class === watch.option_class);
  for (const price of all("#chain [data-series]")) current(price, price.dataset.series === watch.series);
  for (const place of all("#ladder [data-member]")) place.classList.toggle("mine", place.dataset.member === you?.member);
  for (const each of all("#ladder [data-order], #chain [data-legging]")) {
    each.classList.toggle("picked", (each.dataset.order ?? each.dataset.legging) === watch.order);
  }
  byId("expiry").value = watch.options.expiry ?? "";
  if (byId("acting")) byId("acting").value = watch.member || you?.member || "";
}

// The server picks a series when none is selected, and knows each one's class and expiry.
function adoptSeries() {
  const shown = byId("series-title")?.dataset;
  if (shown?.asked !== watch.series) return;
  if (!shown.asked && watch.option_class && shown.optionClass !== watch.option_class) return;
  lastSeriesOf.set(shown.optionClass, shown.name);
  if (shown.name === watch.series && shown.optionClass === watch.option_class && shown.expiry === watch.options.expiry) return;
  // The series has gone, in a reset or a rewind.
  if (watch.series && shown.name !== watch.series) clearPrices("series", shown.name);
  select({ series: shown.name, option_class: shown.optionClass, options: { expiry: shown.expiry } });
}

function showView() {
  const allowed = you.role === "instructor" || state.xray;
  const [xray, member] = all("#view input");
  xray.disabled = !allowed;
  xray.parentNode.title = allowed ? "Every order, with its owner and what it hides" : "The instructor has turned X-ray off";
  (allowed && watch.xray ? xray : member).checked = true;
}

onPanel("series", adoptSeries);
onClick(".class-tab", ({ dataset }) =>
  select({ option_class: dataset.class, series: lastSeriesOf.get(dataset.class) ?? "" }));
byId("expiry").addEventListener("change", ({ target }) => select({ series: "", options: { expiry: target.value } }));
byId("acting")?.addEventListener("change", ({ target }) => select({ member: target.value }));
byId("view").addEventListener("change", ({ target }) => select({ xray: target.value === "xray" }));
document.addEventListener("live:select", mark);
document.addEventListener("live:panel", mark);
document.addEventListener("live:frame", () => {
  showView();
  mark();
  if (byId("own-member")) byId("own-member").textContent = you.member;
  // The tickets and controls on the page are those of the seat that it was made for.
  if (you.role !== document.querySelector(".floor").dataset.role && !reloading) {
    reloading = true;
    leaveKeepingForms("The instructor changed your role.");
  }
});

// A link may name what to look at. Those parameters are then removed, so that a reload keeps later choices.
const address = new URL(location);
export const asked = Object.fromEntries([...address.searchParams].map(([name, value]) => [name, value.slice(0, 100)]));
for (const name of ["series", "member", "at", "order"]) address.searchParams.delete(name);
history.replaceState(history.state, "", address);
if (asked.series) select({ series: asked.series.toUpperCase() });
if (asked.member) select({ member: asked.member.toUpperCase() });
