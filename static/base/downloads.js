// A `[data-download]` link or button saves its file without leaving the page, even if a job must make it first.
import { toast } from "./commands.js";

const POLL_MS = 400;
const KEEP_MS = 60_000;

const fileName = (response) => {
  const [, encoded, plain] = response.headers.get("Content-Disposition")?.match(/filename\*=utf-8''(.+)|filename="(.+)"/) ?? [];
  return encoded ? decodeURIComponent(encoded) : plain;
};

async function download(url) {
  for (;;) {
    const response = await fetch(url, { headers: { "X-Download": "1" } });
    const name = fileName(response);
    if (name) {
      const href = URL.createObjectURL(await response.blob());
      Object.assign(document.createElement("a"), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
      return toast(`${name} was downloaded.`);
    }
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const progress = page.querySelector("[data-job-progress]");
    // Any other page says what is wrong.
    if (!progress) return location.assign(response.url);
    toast(`Making the file. ${progress.textContent}`);
    url = response.url;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

document.addEventListener("click", async (event) => {
  const source = event.target.closest("[data-download]");
  if (!source) return;
  event.preventDefault();
  if (source.ariaBusy) return;
  source.ariaBusy = "true";
  const url = source.href ?? `${source.formAction}?${new URLSearchParams(new FormData(source.form))}`;
  await download(url).catch(() => toast("The server could not be reached, so nothing was downloaded."));
  source.ariaBusy = null;
});
