// The before-and-after panel, which lies over the floor, and its slider.
const byId = (id) => document.getElementById(id);
const toggle = () => document.querySelector("[aria-controls=lesson-after]");
let busy = false;

export function showAftermath(shown = toggle()?.ariaExpanded === "true") {
  const panel = byId("lesson-after");
  if (panel) [panel.hidden, toggle().ariaExpanded] = [!shown, shown];
}

/** Fetches one outcome at a time, and goes on until the slider's latest value is the one shown. */
async function follow(slider) {
  if (busy) return;
  busy = true;
  const value = slider.value;
  const response = await fetch(`${slider.dataset.url}?value=${value}`).catch(() => null);
  const text = await response?.text().catch(() => "");
  busy = false;
  if (!slider.isConnected) return;
  const outcome = byId("lesson-outcome");
  const drawn = response?.ok && text;
  outcome.innerHTML = drawn || "<p class='notice bad'></p>";
  if (!drawn) outcome.firstChild.textContent = response?.status === 429 ? text : "That could not be worked out.";
  if (slider.value !== value) await follow(slider);
}

document.addEventListener("input", ({ target }) => {
  if (target.id !== "lesson-slider") return;
  const text = "cents" in target.dataset ? (target.valueAsNumber / 100).toFixed(2) : target.value;
  target.nextElementSibling.textContent = target.ariaValueText = text;
  follow(target);
});

document.addEventListener("click", ({ target }) => {
  if (!target.closest("[data-after]")) return;
  showAftermath(byId("lesson-after").hidden);
  toggle().focus();
});
