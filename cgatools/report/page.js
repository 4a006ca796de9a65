"use strict";

const collator = new Intl.Collator("en", { numeric: true });

function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const number = (text) => (text === "-" ? -Number.MAX_VALUE : Number(text.replaceAll(",", "")));
  const compare = heading.classList.contains("n")
    ? (a, b) => number(a) - number(b)
    : collator.compare;
  const keyed = Array.from(body.rows, (row) => [row.cells[heading.cellIndex].textContent, row]);
  keyed.sort(([a], [b]) => sign * compare(a, b));
  for (const [, row] of keyed) body.append(row);
}

function addFilter(figure) {
  const input = document.createElement("input");
  input.type = "search";
  input.placeholder = input.ariaLabel = "Only rows with this name";
  input.addEventListener("input", () => {
    const wanted = input.value.trim();
    for (const row of figure.querySelector("tbody").rows) {
      const names = row.lastChild.textContent.replace(/ and [\d,]+ more$/, "");
      // A number must match whole: 1 is not in 12.
      const found = /^-?\d+$/.test(wanted)
        ? names.split(/,? /).includes(wanted)
        : names.toLowerCase().includes(wanted.toLowerCase());
      row.hidden = !found;
    }
  });
  figure.querySelector(".scroll").before(input);
}

// Picks out the edges of the vertex, or of the whole class, under the pointer.
function pick(edges, target) {
  const color = target.closest("[data-color]")?.dataset.color;
  const vertex = target.closest("[data-vertex]");
  const chosen = vertex
    ? [vertex]
    : document.querySelectorAll(`g[data-color="${color}"] [data-vertex]`);
  const ends = new Set(Array.from(chosen, (each) => each.dataset.vertex));
  if (!ends.size && !edges.classList.contains("picking")) return;
  edges.classList.toggle("picking", ends.size > 0);
  for (const path of edges.querySelectorAll("path")) {
    path.classList.toggle("picked", path.dataset.ends.split(" ").some((end) => ends.has(end)));
  }
}

const MOST_OFFERED = 8;

// Marks one vertex in the timetable, or all those of one person, and says where they are.
function addFinder(finder) {
  const [input, offers, status] = finder.children;
  const timetable = finder.parentNode;
  const { item, person, people, takes } = finder.dataset;
  const lists = takes?.split("\n");
  const entries = Array.from(timetable.querySelectorAll("li"));
  const known = [
    ...(people?.split("\n") ?? []).map((name, place) => ({ kind: person, name, place })),
    ...entries.map((entry) => ({ kind: item, name: entry.firstChild.textContent, entry })),
  ];
  const keys = known.map(({ name }) => name.toLowerCase());

  function entriesOf({ place, entry }) {
    const vertices = new Set(entry ? [entry.dataset.v] : lists[place].split(" "));
    return entries.filter((each) => vertices.has(each.dataset.v));
  }

  function mark(chosen, button) {
    const found = chosen ? entriesOf(chosen) : [];
    for (const entry of timetable.querySelectorAll(".found")) entry.classList.remove("found");
    for (const entry of found) entry.classList.add("found");
    for (const each of offers.children) each.ariaPressed = each === button;
    timetable.classList.toggle("finding", Boolean(chosen));
    const places = found.map((entry) => {
      const slot = entry.closest(".slot").dataset.name;
      return chosen.entry ? slot : `${entry.firstChild.textContent} (${slot})`;
    });
    const nothing = input.value.trim() ? "Nothing has that name." : "";
    status.textContent = chosen ? `${chosen.name}: ${places.join(", ") || "none"}` : nothing;
  }

  input.addEventListener("input", () => {
    const wanted = input.value.trim().toLowerCase();
    const whole = known.filter((_, i) => keys[i] === wanted);
    const partly = known.filter((_, i) => keys[i] !== wanted && keys[i].includes(wanted));
    const matches = wanted ? whole.concat(partly).slice(0, MOST_OFFERED) : [];
    offers.replaceChildren();
    for (const match of matches) {
      const button = offers.appendChild(document.createElement("button"));
      button.textContent = `${match.kind} ${match.name}`;
      button.addEventListener("click", () => mark(match, button));
    }
    mark(matches[0], offers.firstChild);
  });
}

document.querySelectorAll(".finder").forEach(addFinder);
for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => sortBy(heading));
}
for (const figure of document.querySelectorAll(".listed")) {
  if (figure.querySelector("tbody").rows.length > 12) addFilter(figure);
}
for (const edges of document.querySelectorAll(".edges")) {
  document.addEventListener("mouseover", (event) => pick(edges, event.target));
}
