// A table of buttons is one stop for Tab, and the arrow keys move within it.
import { all } from "./dom.js";

const middle = (element) => {
  const { left, right } = element.getBoundingClientRect();
  return (left + right) / 2;
};

function nextInRow(button, step) {
  const row = all("button", button.closest("tr")).sort((a, b) => middle(a) - middle(b));
  return row[row.indexOf(button) + step];
}

function nextInColumn(button, step) {
  const rows = all("tr:has(button)", button.closest("tbody"));
  const next = rows[rows.indexOf(button.closest("tr")) + step];
  const distance = (other) => Math.abs(middle(other) - middle(button));
  return next && all("button", next).sort((a, b) => distance(a) - distance(b))[0];
}

const MOVES = {
  ArrowLeft: (button) => nextInRow(button, -1),
  ArrowRight: (button) => nextInRow(button, 1),
  ArrowUp: (button) => nextInColumn(button, -1),
  ArrowDown: (button) => nextInColumn(button, 1),
};

for (const box of all("[data-roving]")) {
  box.addEventListener("keydown", (event) => {
    if (!(event.key in MOVES)) return;
    event.preventDefault();
    const start = box.querySelector("[aria-current], .centre th button") ?? box.querySelector("tbody button");
    (event.target.matches("button") ? MOVES[event.key](event.target) : start)?.focus();
  });
}
