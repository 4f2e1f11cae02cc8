// A short tour, offered once in each browser.
import { spotlight } from "../base/widgets.js";
import { all, byId } from "./dom.js";

const MARGIN = 12;
const tour = byId("tour");
const stops = all("[data-stop]", tour);
let current = 0;

function placeBeside(element) {
  const box = element.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = tour;
  let [left, top] = [box.right + MARGIN, box.top];
  if (left + width > innerWidth) left = box.left - width - MARGIN;
  if (left < 0 || box.height < 60) [left, top] = [box.left, box.bottom + MARGIN];
  tour.style.left = `${Math.max(MARGIN, Math.min(left, innerWidth - width - MARGIN))}px`;
  tour.style.top = `${Math.max(MARGIN, Math.min(top, innerHeight - height - MARGIN))}px`;
}

function show(index) {
  if (index === stops.length) return end();
  current = index;
  stops.forEach((stop, each) => (stop.hidden = each !== index));
  tour.hidden = false;
  tour.classList.toggle("offered", !index);
  if (!index) return;
  byId("tour-count").textContent = `${index} of ${stops.length - 1}`;
  byId("tour-end").textContent = "End the tour";
  byId("tour-next").textContent = index === stops.length - 1 ? "Done" : "Next";
  placeBeside(spotlight(stops[index].dataset.stop));
  byId("tour-next").focus();
}

function end() {
  if (current) spotlight(null);
  tour.hidden = true;
  localStorage.setItem("toured", "yes");
}

byId("tour-next").addEventListener("click", () => show(current + 1));
byId("tour-end").addEventListener("click", end);
tour.addEventListener("keydown", ({ key }) => key === "Escape" && end());
byId("start-tour").addEventListener("click", () => show(1));
// A lesson or a rule's example in a scratch room has its own guidance.
if (!localStorage.getItem("toured") && document.querySelector(".floor").dataset.kind !== "scratch") show(0);
