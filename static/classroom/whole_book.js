// A lesson or a staged situation speaks of every order in its series, so all must be in view.
const ladder = document.getElementById("ladder");

const isOccupied = (row) => row.matches(".kept") || row.querySelector(".place, .away:not(:has(.badge))");

function inView(row) {
  const top = row.offsetTop - ladder.scrollTop;
  return top >= ladder.querySelector("thead").offsetHeight && top + row.offsetHeight <= ladder.clientHeight;
}

/** Leaves the empty prices out of the ladder, if an order would otherwise be out of sight. */
export function showWholeBook(wanted = true) {
  if (!wanted && !ladder.classList.contains("whole-book")) return;
  const centre = document.getElementById("centre");
  ladder.classList.remove("whole-book");
  centre.click();
  if (!wanted || [...ladder.querySelectorAll("[data-rung]")].filter(isOccupied).every(inView)) return;
  ladder.classList.add("whole-book");
  centre.click();
}
