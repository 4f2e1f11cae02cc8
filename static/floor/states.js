// The instructor's controls for halts and LULD, which show the state in force.
import { all, byId } from "./dom.js";

function show() {
  const series = byId("series-title")?.dataset;
  const now = {
    class: document.querySelector(".class-tab[aria-current]")?.dataset.state ?? "open",
    series: series?.state,
    luld: series?.luld,
  };
  byId("halt").value = now.class === "open" ? "halted" : "open";
  byId("halt-verb").textContent = { open: "Halt", halted: "Reopen", closed: "Open" }[now.class];
  for (const button of all("#states [name=state]")) button.ariaPressed = button.value === now[button.form.dataset.shows];
}

if (byId("states")) {
  for (const type of ["live:frame", "live:select"]) document.addEventListener(type, show);
}
