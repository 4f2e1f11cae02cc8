// The clock's controls and the room's other settings, kept in step with the server's state.
import { state, watch } from "../base/live.js";
import { all, byId } from "./dom.js";

const settings = byId("settings");
const follow = byId("follow");
const onOff = (on) => (on ? "on" : "off");
let unconfirmed = 0;
let noticesShown = "";

async function change(values) {
  unconfirmed++;
  await htmx.ajax("POST", settings.dataset.url, { source: settings, values, swap: "none" });
  unconfirmed--;
}

export const togglePause = () => settings && state && change({ paused: onOff(!state.paused) });
export const step = () => settings && change({ step: 1 });

export function nudgeSpeed(by) {
  const speed = byId("speed");
  const option = speed?.options[speed.selectedIndex + by];
  if (!option) return;
  option.selected = true;
  change({ speed: option.value });
}

function showPace() {
  const [text] = [
    ["Looking back", watch.at !== null],
    ["Archived", state.archived],
    ["Paused", state.paused],
    ["Slow motion", state.slowed],
    [`${state.speed}× speed`, state.speed !== 1],
  ].find(([, applies]) => applies) ?? [""];
  Object.assign(byId("pace"), { textContent: text || "Running", className: text ? "warn" : "muted" });
  document.body.classList.toggle("paused", state.paused && watch.at === null);
}

function showSettings() {
  for (const control of all("[data-setting]")) {
    const value = state[control.dataset.setting];
    if (control.type === "checkbox") control.checked = value;
    else if (control.value !== String(value)) control.value = value;
  }
  if (follow) follow.checked = Boolean(state.follow);
}

// A replay that differs is told for as long as the room exists, so its notice can be put away.
function addDifferenceControls(notice, { seq, rule }) {
  const controls = byId("difference-controls").content.cloneNode(true);
  const link = controls.querySelector("a");
  controls.querySelector("[data-rewind]").dataset.rewind = seq;
  if (rule) link.href += `${encodeURIComponent(rule)}/`;
  else link.remove();
  notice.prepend(controls.querySelector("[data-dismisses]"));
  notice.append(controls);
}

function showNotices() {
  const box = byId("room-notices");
  const notices = state.archived
    ? ["This room is archived. It can be watched and rewound, but takes no commands.", ...state.notices]
    : state.notices;
  if (noticesShown === notices.join("")) return;
  noticesShown = notices.join("");
  box.replaceChildren(...notices.map((text) => {
    const notice = Object.assign(document.createElement("p"), { className: "notice warn", textContent: text });
    if (state.difference && text === state.notices[0]) addDifferenceControls(notice, state.difference);
    return notice;
  }));
}

document.addEventListener("live:frame", () => {
  showPace();
  showNotices();
  if (!settings) return;
  for (const label of all("#pause [data-while]")) label.hidden = (label.dataset.while === "paused") !== state.paused;
  // A frame that was already on its way would undo what has just been chosen.
  if (!unconfirmed) showSettings();
});

document.addEventListener("change", ({ target }) => {
  const name = target.dataset.setting;
  if (name) change({ [name]: target.type === "checkbox" ? onOff(target.checked) : target.value });
  if (target === follow) change({ follow: follow.checked ? watch.series : "" });
});
document.addEventListener("live:select", ({ detail }) => {
  if (follow?.checked && detail.series && detail.series !== state.follow) change({ follow: detail.series });
});
byId("pause")?.addEventListener("click", togglePause);
byId("step")?.addEventListener("click", step);
