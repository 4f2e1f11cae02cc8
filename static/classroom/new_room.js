// Shows what applies to the chosen start, and keeps the preset and the five switches in step.
const form = document.getElementById("new-room");
const mixes = JSON.parse(document.getElementById("mixes").textContent);
const switches = [...form.elements.filings];
const { rulebook } = form.elements;
const mix = () => mixes[switches.filter((box) => !box.checked).map((box) => box.value).join(" ")];

function tickPreset() {
  const before = Object.keys(mixes).find((key) => mixes[key].preset === rulebook.value) ?? "";
  if (rulebook.value !== "mix") for (const box of switches) box.checked = !before.split(" ").includes(box.value);
}

function showRelevantFields() {
  for (const part of form.querySelectorAll("[data-starts]")) {
    part.hidden = !part.dataset.starts.split(" ").includes(form.elements.start.value);
  }
  Object.assign(document.getElementById("never-existed"), { textContent: mix().warning, hidden: !mix().warning });
}

form.addEventListener("change", ({ target }) => {
  if (target === rulebook) tickPreset();
  if (switches.includes(target)) rulebook.value = mix().preset;
  showRelevantFields();
});
tickPreset();
showRelevantFields();
