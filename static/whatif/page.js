// Asks again whenever the form changes, and keeps the address and the downloads in step with it.
const form = document.getElementById("question");
const RANGE = ["vary", "low", "high", "step"];
const PICK_MS = 150;

function question(without = []) {
  const entries = [...new FormData(form)];
  // An empty parameter is left as it was, but an empty term or instruction has been cleared.
  const matters = ([name, value]) => value || !form.elements[name].closest?.("[data-optional], #range");
  return new URLSearchParams(entries.filter((entry) => matters(entry) && !without.includes(entry[0]))).toString();
}

// One request at a time for each part: an answer that is out of date is dropped, and the latest is asked for.
function part(name, url, irrelevant, shown) {
  const box = document.getElementById(name);
  const problem = document.getElementById(`${name}-problem`);
  const key = () => question(irrelevant());
  let asked = name === "sides" ? key() : null;
  let busy = false;

  async function refresh(again) {
    if (again) asked = null;
    if (busy || asked === key()) return;
    [busy, asked] = [true, key()];
    box.setAttribute("aria-busy", "true");
    let [ok, text] = [false, "The server did not answer. Press Replay to ask again."];
    try {
      const response = await fetch(`${url}?${question()}`, { headers: { "HX-Request": "true" } });
      const plain = response.headers.get("Content-Type")?.startsWith("text/plain");
      if (response.ok || plain) [ok, text] = [response.ok, await response.text()];
    } catch {
      // The message above stands.
    }
    busy = false;
    if (asked !== key()) return refresh(true);
    box.removeAttribute("aria-busy");
    box.inert = !ok;
    [problem.hidden, problem.textContent] = [ok, ok ? "" : text];
    if (!ok) return;
    const opened = [...box.querySelectorAll(".whatif-steps")].map((details) => details.open);
    const sliding = box.querySelector("[type=range]:focus");
    box.innerHTML = text;
    if (sliding) box.querySelector("[type=range]")?.focus({ preventScroll: true });
    box.querySelectorAll(".whatif-steps").forEach((details, n) => (details.open = opened[n]));
    shown(box);
  }
  return refresh;
}

const refreshSides = part("sides", form.dataset.sides, () => RANGE, (box) => {
  window.htmx.process(box);
  document.getElementById("announced").textContent = box.querySelector("[data-announce]").textContent;
});
// The value that is swept makes no difference to the sweep, so sliding does not redraw it.
const refreshSweep = part("sweep", form.dataset.sweepUrl, () => [form.elements.vary.value], (box) => {
  const shown = box.querySelector("[data-range]").dataset;
  for (const name of ["low", "high", "step"]) form.elements[name].placeholder = shown[name];
  // The slider may have moved while the chart was on its way.
  moveSlider(form.elements[form.elements.vary.value]?.value);
});

function ask(again = false) {
  history.replaceState(null, "", `?${question()}`);
  for (const link of document.querySelectorAll("[data-asks]")) link.search = question();
  for (const count of form.querySelectorAll("[data-count]")) {
    const inputs = [...count.closest("details").querySelectorAll("input:not([name=scope])")];
    count.textContent = inputs.filter((input) => (input.type === "checkbox" ? input.checked : input.value)).length;
    count.hidden = count.textContent === "0";
  }
  refreshSides(again);
  refreshSweep(again);
}

// Says false if there is a chart, and it lacks the value.
function moveSlider(value) {
  const figure = form.querySelector("[data-sweep]");
  if (!figure) return true;
  const index = JSON.parse(figure.querySelector("script").textContent).labels.indexOf(value);
  if (index < 0) return false;
  const slider = figure.querySelector("[type=range]");
  slider.value = index;
  slider.dispatchEvent(new Event("input"));
  return true;
}

form.addEventListener("change", ({ target }) => {
  if (!target.name) return;
  if (target.name === "vary") for (const name of ["low", "high", "step"]) form.elements[name].value = "";
  // One end is enough: the other stays as the chart has it.
  if (RANGE.slice(1).includes(target.name) && target.value) {
    for (const end of [form.elements.low, form.elements.high]) end.value ||= end.placeholder;
  }
  ask();
  // The slider follows a typed value. One that the chart lacks may need a new range.
  if (target.name === form.elements.vary.value && !moveSlider(target.value)) refreshSweep(true);
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  ask(true);
});
let picking;
form.addEventListener("sweep:pick", ({ detail }) => {
  form.elements[detail.name].value = detail.value;
  // An arrow key that is held down picks many values a second.
  clearTimeout(picking);
  picking = setTimeout(ask, PICK_MS);
});
form.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-far]")) return;
  target.textContent = "Replaying, which can take a minute or two…";
  form.elements.far.value = "1";
  ask();
});
ask();
