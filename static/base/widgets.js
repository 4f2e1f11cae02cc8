// Tabs, menus, dialogs and the spotlight.

let tabsMade = 0;

/** Gives a `[data-tabs]` box a tab for each of its `[data-tab]` children. */
function buildTabs(box) {
  if (box.querySelector(":scope > [role=tablist]")) return;
  const list = document.createElement("div");
  list.className = "tabs";
  list.setAttribute("role", "tablist");
  list.setAttribute("aria-label", box.dataset.tabs);
  for (const pane of box.querySelectorAll(":scope > [data-tab]")) {
    const tab = document.createElement("button");
    pane.id ||= `pane-${++tabsMade}`;
    Object.assign(tab, { type: "button", id: `${pane.id}-tab`, textContent: pane.dataset.tab });
    tab.setAttribute("role", "tab");
    tab.setAttribute("aria-controls", pane.id);
    pane.setAttribute("role", "tabpanel");
    pane.setAttribute("aria-labelledby", tab.id);
    list.append(tab);
  }
  box.prepend(list);
  if (list.firstChild) openTab(list.firstChild);
}

const paneOf = (tab) => document.getElementById(tab.getAttribute("aria-controls"));
const tabOf = (pane) => document.getElementById(`${pane.id}-tab`);

function openTab(chosen) {
  for (const tab of chosen.parentNode.children) {
    tab.setAttribute("aria-selected", tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    paneOf(tab).hidden = tab !== chosen;
  }
  paneOf(chosen).dispatchEvent(new Event("shown", { bubbles: true }));
}

/** Shows and enables an element, or hides and disables it. For a tab's pane, it does so to the tab. */
export function offer(element, offered) {
  const tab = element.matches("[data-tab]") && tabOf(element);
  (tab || element).hidden = !offered;
  if ("disabled" in element) element.disabled = !offered;
  if (!tab) return;
  const tabs = [...tab.parentNode.children].filter((each) => !each.hidden);
  if (tabs.length && !tabs.some((each) => each.tabIndex === 0)) openTab(tabs[0]);
}

/** Opens every tab and fold that hides an element. */
export function reveal(element) {
  for (let node = element; node; node = node.parentElement) {
    if (node.matches("[data-tab]") && node.hidden && !tabOf(node).hidden) openTab(tabOf(node));
    if (node.matches("details")) node.open = true;
  }
}

/** Outlines the `[data-spot]` of that name, and no other. Returns it, or null. */
export function spotlight(name, { scroll = true } = {}) {
  for (const lit of document.querySelectorAll(".spotlight")) lit.classList.remove("spotlight");
  const element = name ? document.querySelector(`[data-spot~="${CSS.escape(name)}"]`) : null;
  if (!element) return null;
  reveal(element);
  const outlined = element.matches("[data-tab]") ? element.closest(".card") : element;
  outlined.classList.add("spotlight");
  if (scroll) outlined.scrollIntoView({ block: "nearest" });
  return outlined;
}

export function openDialog(dialog) {
  if (!dialog.open) dialog.showModal();
  dialog.dispatchEvent(new Event("shown", { bubbles: true }));
}

document.addEventListener("click", ({ target }) => {
  const tab = target.closest("[data-tabs] > [role=tablist] > [role=tab]");
  if (tab) openTab(tab);
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (target.isConnected && !menu.contains(target)) menu.open = false;
  }
  const opener = target.closest("[data-opens]");
  if (opener) openDialog(document.getElementById(opener.dataset.opens));
  target.closest("[data-closes]")?.closest("dialog").close();
  target.closest("[data-dismisses]")?.closest(".notice").remove();
});

document.addEventListener("keydown", (event) => {
  const menu = document.querySelector("details.menu[open]");
  if (event.key === "Escape" && menu) {
    if (menu.contains(document.activeElement)) menu.querySelector("summary").focus();
    menu.open = false;
  }
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (step && event.target.matches("[data-tabs] > [role=tablist] > [role=tab]")) {
    const tabs = [...event.target.parentNode.children].filter((tab) => !tab.hidden);
    const next = tabs.at((tabs.indexOf(event.target) + step) % tabs.length);
    openTab(next);
    next.focus();
    event.preventDefault();
  }
});

const buildAllTabs = () => document.querySelectorAll("[data-tabs]").forEach(buildTabs);
document.addEventListener("htmx:after:swap", buildAllTabs);
buildAllTabs();
