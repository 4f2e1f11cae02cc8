// A rule chip opens its rule over the page, so that nobody loses their place or what they typed.
(() => {
  let dialog;

  function open(html) {
    if (!dialog) {
      dialog = document.createElement("dialog");
      dialog.className = "rule-dialog";
      dialog.setAttribute("aria-labelledby", "rule-dialog-title");
      dialog.addEventListener("click", (event) => {
        const box = dialog.getBoundingClientRect();
        const { clientX: x, clientY: y } = event;
        const outside = x < box.left || x > box.right || y < box.top || y > box.bottom;
        if (event.target === dialog && outside) dialog.close();
      });
      document.body.append(dialog);
    }
    dialog.innerHTML = html;
    if (!dialog.open) dialog.showModal();
  }

  document.addEventListener("click", async (event) => {
    const chip = event.target.closest("a.rule-chip");
    if (!chip || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    const answer = await fetch(`${chip.href}?brief`).catch(() => null);
    if (answer?.ok) open(await answer.text());
    else location.assign(chip.href);
  });
})();
