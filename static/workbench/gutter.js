// Line numbers and marks beside a textarea. Only the lines in view are drawn, as a file may be long.

export class Gutter {
  marks = new Map();
  caretLine = 1;

  constructor(element, textarea) {
    this.element = element;
    this.textarea = textarea;
    const style = getComputedStyle(textarea);
    this.rowHeight = parseFloat(style.lineHeight);
    this.padding = parseFloat(style.paddingTop);
    this.splitLines();
    textarea.addEventListener("input", () => this.splitLines());
    textarea.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(textarea);
  }

  splitLines() {
    this.lines = this.textarea.value.split("\n");
    this.draw();
  }

  draw() {
    const { scrollTop, clientHeight } = this.textarea;
    const first = Math.max(1, Math.floor(scrollTop / this.rowHeight));
    const last = Math.min(this.lines.length, first + Math.ceil(clientHeight / this.rowHeight) + 1);
    const rows = [];
    for (let line = first; line <= last; line++) {
      const row = document.createElement("div");
      row.textContent = line;
      row.className = `${this.marks.get(line) ?? ""} ${line === this.caretLine ? "here" : ""}`;
      row.style.top = `${this.padding + (line - 1) * this.rowHeight - scrollTop}px`;
      rows.push(row);
    }
    this.element.replaceChildren(...rows);
  }

  followCaret() {
    const { value, selectionStart } = this.textarea;
    this.caretLine = value.slice(0, selectionStart).split("\n").length;
    this.draw();
  }

  goTo(line) {
    const end = this.lines.slice(0, line).join("\n").length;
    this.textarea.focus();
    this.textarea.setSelectionRange(end, end);
    this.textarea.scrollTop = line * this.rowHeight - this.textarea.clientHeight / 2;
  }
}
