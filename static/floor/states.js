// The instructor's controls for halts and LULD, which show the state in force.
import { all, byId } from "./dom.js";

// What the one-click button does to a class in each state.
const NEXT = {
  open: ["halted", "Halt"],
  halted: ["open", "Reopen"],
  closed: ["open", "Open"],
  rotate: ["open", "Open"],
  "stock-halt": ["stock-resume", "Resume"],
};

function show() {
  const series = byId("series-title")?.dataset;
  const optionClass = document.querySelector(".class-tab[aria-current]")?.dataset;
  const now = {
    class: optionClass?.state ?? "open",
    series: series?.rotating ? "rotate" : series?.state,
    stock: optionClass?.state === "stock-halt" && "stock-halt",
    luld: series?.luld,
  };
  [byId("halt").value, byId("halt-verb").textContent] = NEXT[now.class];
  for (const button of all("#states [name=state]")) button.ariaPressed = button.value === now[button.form.dataset.shows];
}

if (byId("states")) {
  for (const type of ["live:frame", "live:select"]) document.addEventListener(type, show);
}
