// The slider and pointer of every sweep on the page, including those that arrive later.
// Moving a slider sends a bubbling "sweep:pick" with the name of what varies and its value.
(() => {
  function start(figure) {
    figure.dataset.started = "";
    const { name, labels, summaries, bands } = JSON.parse(figure.querySelector("script").textContent);
    const slider = figure.querySelector("[type=range]");
    const target = figure.querySelector("[data-target]");
    const cursor = figure.querySelector("[data-cursor]");
    const walkAt = (index) => `${figure.dataset.walk}&${name}=${encodeURIComponent(labels[index])}`;

    function show(index) {
      const x = `${((index + 0.5) * 100) / labels.length}%`;
      cursor.setAttribute("x1", x);
      cursor.setAttribute("x2", x);
      figure.querySelector("[data-value]").textContent = `${labels[index]}: ${summaries[index]}`;
      figure.querySelectorAll("[data-share]").forEach((share, n) => {
        share.textContent = bands[n].sizes[index].toLocaleString("en");
      });
    }

    function settle() {
      const index = slider.valueAsNumber;
      const shares = bands.filter((band) => band.sizes[index]).map((band) => `${band.name} ${band.sizes[index]}`);
      slider.setAttribute("aria-valuetext", `${labels[index]}: ${shares.join(", ")}`);
      figure.querySelector("[data-open]")?.setAttribute("href", walkAt(index));
      show(index);
    }

    function under(event) {
      const { left, width } = target.getBoundingClientRect();
      return Math.max(0, Math.min(labels.length - 1, Math.floor(((event.clientX - left) / width) * labels.length)));
    }

    slider.addEventListener("input", settle);
    slider.addEventListener("change", () => {
      const detail = { name, value: labels[slider.valueAsNumber] };
      figure.dispatchEvent(new CustomEvent("sweep:pick", { bubbles: true, detail }));
    });
    target.addEventListener("pointermove", (event) => show(under(event)));
    target.addEventListener("pointerleave", settle);
    target.addEventListener("click", (event) => {
      slider.value = under(event);
      settle();
      if (figure.dataset.walk) location.assign(walkAt(slider.valueAsNumber));
      else slider.dispatchEvent(new Event("change"));
    });
    settle();
  }

  const startAll = () => document.querySelectorAll("[data-sweep]:not([data-started])").forEach(start);
  new MutationObserver(startAll).observe(document.body, { childList: true, subtree: true });
  startAll();
})();
