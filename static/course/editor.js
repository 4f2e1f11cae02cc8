// Selects the line that an error names, since a text box shows no line numbers.
const form = document.getElementById("editor");
const box = form.elements.source;
const number = Number(form.dataset.faultLine);

if (number) {
  const lines = box.value.split("\n");
  const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  box.setSelectionRange(start, start);
  box.focus();
  box.setSelectionRange(start, start + (lines[number - 1] ?? "").length);
}
