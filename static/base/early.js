// Holds what is sent through htmx before the page's other scripts have run, and sends it once they have.
// Left to itself the browser would send such a form as a plain GET, and what was typed would be lost.
{
  const SENT_BY_HTMX = "form[hx-post]:not([method])";
  const held = new Map();
  let loaded = false;

  const say = (textContent) => {
    const outcome = Object.assign(document.createElement("div"), { className: "outcome", textContent });
    document.getElementById("toasts").replaceChildren(outcome);
    document.addEventListener("htmx:config:request", () => outcome.remove(), { once: true });
  };

  const release = () => {
    for (const send of window.htmx ? held.values() : []) send();
    if (held.size && !window.htmx) say("Not sent. Part of this page did not load. Note what you typed, and reload it.");
    held.clear();
  };

  const hold = (event, element, send) => {
    if (loaded && window.htmx) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    held.set(element, send);
    if (loaded) release();
  };

  addEventListener("submit", (event) => {
    const { target: form, submitter } = event;
    if (!form.matches(SENT_BY_HTMX)) return;
    hold(event, form, () => {
      // Such a form acts on the selected series or class, which its sender could not yet see.
      if (form.querySelector("input[data-watch]")) say("Not sent. The market was still loading. Check it, and send it again.");
      else form.requestSubmit(submitter);
    });
  }, true);

  addEventListener("click", (event) => {
    const button = event.target.closest("button[hx-post]");
    if (button) hold(event, button, () => button.click());
  }, true);

  for (const type of ["input", "change"]) {
    addEventListener(type, (event) => {
      const { target } = event;
      const sender = target.closest(`[hx-trigger^=${type}]`);
      if (sender) hold(event, sender, () => target.dispatchEvent(new Event(type, { bubbles: true })));
    }, true);
  }

  // htmx starts from a timer that it has set by now, so this one fires after it.
  document.addEventListener("DOMContentLoaded", () => setTimeout(() => {
    loaded = true;
    release();
  }));
}
