// The buttons of a file that is taken home, and its rule chips, which open their rule over the page.
async function scenarioOf(button) {
  if (!button.dataset.packed) return new Blob([document.getElementById("scenario").textContent]);
  const bytes = Uint8Array.from(atob(button.dataset.packed), (character) => character.charCodeAt(0));
  return await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).blob();
}

const actions = {
  print: () => print(),
  theme() {
    const { dataset } = document.documentElement;
    dataset.theme = dataset.theme === "light" ? "dark" : "light";
  },
  async scenario(button) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await scenarioOf(button));
    link.download = "scenario.scn";
    link.click();
  },
};

function showRule(rule) {
  const dialog = document.createElement("dialog");
  const close = Object.assign(document.createElement("button"), { textContent: "Close" });
  close.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => dialog.remove());
  dialog.className = "rule-dialog";
  dialog.setAttribute("aria-label", rule.querySelector("h3").textContent);
  dialog.append(...rule.cloneNode(true).children, close);
  document.body.append(dialog);
  dialog.showModal();
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-file]");
  if (button) actions[button.dataset.file](button);
  const chip = event.target.closest("a.rule-chip");
  if (chip) {
    event.preventDefault();
    showRule(document.getElementById(chip.getAttribute("href").slice(1)));
  }
});
