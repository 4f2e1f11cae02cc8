// The Copy button beside a link.
document.addEventListener("click", async ({ target }) => {
  const button = target.closest("[data-copy]");
  if (!button) return;
  const box = button.parentNode.querySelector("input");
  box.select();
  // The clipboard's own interface is missing over plain HTTP.
  const copied = navigator.clipboard
    ? await navigator.clipboard.writeText(box.value).then(() => true, () => false)
    : document.execCommand("copy");
  button.textContent = copied ? "Copied" : "Press Ctrl-C";
  setTimeout(() => (button.textContent = "Copy"), 2000);
});
