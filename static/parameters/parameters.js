// Tells the panels which parameter and scope this page shows.
import { toast } from "../base/commands.js";
import { select, watch } from "../base/live.js";

const admin = document.getElementById("admin");
const scope = document.getElementById("scope");

select({ options: { parameter: admin.dataset.parameter, group: admin.dataset.group } });

scope?.addEventListener("change", () => select({ options: { scope: scope.value } }));
scope?.addEventListener("live:panel", () => {
  scope.value = watch.options.scope;
  if (!scope.value) scope.value = "all";
});

// A change shows in its row and in the list, so only a refusal stays beside the form.
admin.addEventListener("command", ({ target, detail }) => {
  if (detail.kind !== "done" || !target.matches("form")) return;
  toast(detail.outcome);
  if (target.elements.value.matches("input")) target.elements.value.value = "";
});

// "Try" takes along what has been typed beside it.
admin.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-try]")) return;
  const typed = new FormData(target.closest("form"));
  target.search = new URLSearchParams(["name", "scope", "value"].map((name) => [name, typed.get(name) ?? ""]));
});
