// What a person can see of the floor: an element counts only if it is the topmost thing at its own place.
async ({ key, number, series }) => {
  const frame = () => new Promise(requestAnimationFrame);
  const drawn = `#staged:has([data-key="${key}"][data-number="${number}"]) ~ .floor .ladder[data-of="${series}"]`;
  const deadline = performance.now() + 30000;
  do await frame();
  while (!document.querySelector(drawn) && performance.now() < deadline);
  await frame();

  const seen = (element, { left, right, top, bottom }) => {
    const x = (left + right) / 2;
    return right > left && [top + 3, bottom - 3].every((y) => element.contains(document.elementFromPoint(x, y)));
  };
  const whole = (element) => Boolean(element) && seen(element, element.getBoundingClientRect());
  const figures = [];
  const range = document.createRange();
  const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const node = texts.currentNode;
    if (node.parentElement.closest("#situation > [role=status], #situation > header, .when, #rewind-bar")) continue;
    for (const { 0: figure, index } of node.data.matchAll(/(?<![\w.])\d+(\.\d+)?/g)) {
      range.setStart(node, index);
      range.setEnd(node, index + figure.length);
      if (seen(node.parentElement, range.getBoundingClientRect())) figures.push(figure);
    }
  }
  const setting = document.querySelector(".staged-setting [name=value]");
  if (whole(setting)) figures.push(setting.value);

  // Of a tall subject, the start must be in view, and of a list of cards the first.
  const lit = document.querySelector(".spotlight");
  const subject = lit?.matches("#auctions, #inbox") ? lit.querySelector(".card") : lit;
  const box = subject?.getBoundingClientRect();
  const start = box && { left: box.left, right: box.right, top: box.top, bottom: Math.min(box.bottom, box.top + 150) };
  return {
    figures,
    text: document.querySelector("#staged-caption").textContent,
    look: document.querySelector("#situation").dataset.look,
    subject: Boolean(subject) && seen(subject, start),
    spot: lit?.dataset.spot ?? lit?.querySelector("[data-tab]:not([hidden])").dataset.spot,
    marked: [...(lit?.querySelectorAll(".named") ?? [])].every(whole),
    told: !lit?.matches("#feed-card") || Boolean(lit.querySelector("li[id]:not(.earlier)")),
    caption: whole(document.querySelector("#situation > [role=status]")),
    clock: whole(document.querySelector("#clock")) && [...document.querySelectorAll(".clock button")].every(whole),
    cards: [...document.querySelectorAll("#auctions > [data-id]")].map((card) => card.dataset.id),
    toasts: document.querySelector("#toasts").textContent,
  };
}
