import { toast } from "../base/commands.js";

document.querySelector("[data-print]").addEventListener("click", () => print());

document.querySelector("[data-copy-link]").addEventListener("click", async () => {
  const link = location.origin + location.pathname;
  try {
    await navigator.clipboard.writeText(link);
    toast("The link is copied.");
  } catch {
    // There is no clipboard over plain HTTP on an office network.
    prompt("Copy this link:", link);
  }
});
