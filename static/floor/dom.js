export const byId = (id) => document.getElementById(id);
export const all = (selector, root = document) => [...root.querySelectorAll(selector)];

/** Calls `handle` after the panel of that name has been drawn. */
export function onPanel(name, handle) {
  document.addEventListener("live:panel", ({ detail, target }) => detail === name && handle(target));
}

/** Calls `handle(element, event)` for a click in anything that matches, now or later. */
export function onClick(selector, handle) {
  document.addEventListener("click", (event) => {
    const element = event.target.closest(selector);
    if (element) handle(element, event);
  });
}

/** Briefly highlights an element that has just changed. */
export function flash(element) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  element?.animate({ offset: 0, backgroundColor: "var(--accent-wash)" }, { duration: 1400, easing: "ease-in" });
}
