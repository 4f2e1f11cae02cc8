// What a person can see of the floor: an element counts only if it is the topmost thing at its own place.
async ({ key, number, series }) => {
  const frame = () => new Promise(requestAnimationFrame);
  const one = (selector) => document.querySelector(selector);
  const drawn = `#staged:has([data-key="${key}"][data-number="${number}"]) ~ .floor .ladder[data-of="${series}"]`;
  const deadline = performance.now() + 30000;
  const passed = () => one("#situation")?.dataset.key === key && Number(one("#situation").dataset.number) > number;
  do await frame();
  while (!one(drawn) && !passed() && performance.now() < deadline);
  await frame();
  if (passed()) return null;

  const seen = (element, { left, right, top, bottom }) => {
    const x = (left + right) / 2;
    return right > left && [top + 3, bottom - 3].every((y) => element.contains(document.elementFromPoint(x, y)));
  };
  const whole = (element) => Boolean(element) && seen(element, element.getBoundingClientRect());

  // The figures and the bots' names that can be read in an element. Times and rules' numbers are not figures.
  function readable(root) {
    const [found, range] = [[], document.createRange()];
    const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      const node = texts.currentNode;
      if (node.parentElement.closest(".when, .rule-chip, .time-left, .sr-only")) continue;
      for (const { 0: word, index } of node.data.matchAll(/BOT-\w+|(?<![\w.])\d+(\.\d+)?/g)) {
        range.setStart(node, index);
        range.setEnd(node, index + word.length);
        if (seen(node.parentElement, range.getClientRects()[0] ?? range.getBoundingClientRect())) found.push(word);
      }
    }
    return found;
  }
  const setting = one(".staged-setting [name=value], .staged-setting b");

  // Of a tall subject, the start must be in view, and of a list of cards the first.
  const lit = one(".spotlight");
  const subject = lit?.matches("#auctions, #inbox") ? lit.querySelector(".card") : lit;
  const box = subject?.getBoundingClientRect();
  const start = box && { left: box.left, right: box.right, top: box.top, bottom: Math.min(box.bottom, box.top + 100) };
  const { look, strategy } = one("#situation").dataset;
  return {
    inSubject: [...(lit ? readable(lit) : []), ...(whole(setting) ? [setting.value ?? setting.textContent] : [])],
    onFloor: readable(one(".floor")).concat(readable(one("[data-spot=classes]"))),
    text: one("#staged-caption").textContent,
    then: one("#staged-then")?.textContent ?? "",
    look,
    subject: Boolean(subject) && seen(subject, start),
    uncut: !subject?.matches(".result") || [subject, lit].every((x) => x.scrollHeight <= x.clientHeight + 1),
    spot: lit?.dataset.spot ?? lit?.querySelector("[data-tab]:not([hidden])").dataset.spot,
    marks: lit?.querySelectorAll(".named").length ?? 0,
    marked: [...(lit?.querySelectorAll(".named") ?? [])].every(whole),
    strategy: !strategy || whole(one(`#complex-book .selected[data-strategy="${strategy}"] th button`)),
    stories: [...document.querySelectorAll("#feed li[id]:not(.earlier)")].map((story) => story.id),
    toldOf: [...document.querySelectorAll("#feed li[id]:not(.earlier) > p")]
      .flatMap((line) => line.textContent.match(/[A-Z]+-[A-Z]{3}\d+[CP]/g) ?? []),
    legs: (strategy && one("#complex-book .selected .leg-names")?.textContent) || series,
    caption: whole(one("#situation > [role=status]")),
    clock: whole(one("#clock")) && [...document.querySelectorAll(".clock :is(button, select)")].every(whole),
    cards: [...document.querySelectorAll("#auctions > [data-id]")].map((card) => card.dataset.id),
    longNames: one(".floor").textContent.match(/[A-Z][a-z]{2} [\d.]+ (Call|Put)\b/g) ?? [],
    toasts: one("#toasts").textContent,
  };
}
