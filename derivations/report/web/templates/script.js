"use strict";
const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const cards = all(".card");
const searchable = new Map(
  cards.map((card) => [card, [card.textContent, ...all(".copy", card).map((b) => b.dataset.latex)].join(" ").toLowerCase().replace(/[_{}]/g, "")]),
);

function filter() {
  const words = byId("search").value.toLowerCase().replace(/[_{}]/g, "").replace(/^\((.*)\)$/, "$1").split(/\s+/).filter(Boolean);
  const [verdict, section] = [byId("verdict").value, byId("section").value];
  // An equation number finds that equation, and not every entry that links to it.
  const named = words.length === 1 && /^ii?\.\d/.test(words[0]) ? cards.filter((c) => c.id.toLowerCase().startsWith(words[0])) : [];
  for (const card of cards) {
    const found = named.length ? named.includes(card) : words.every((word) => searchable.get(card).includes(word));
    card.hidden = !(found && ["", card.dataset.verdict].includes(verdict) && ["", card.dataset.section].includes(section));
  }
  for (const group of all(".group")) group.hidden = !group.querySelector(".card:not([hidden])");
  byId("shown").textContent = `${cards.filter((card) => !card.hidden).length} of ${cards.length}`;
}

// A link must reach its entry, whatever the filters hide.
function reveal(hash) {
  const target = byId(decodeURIComponent(hash.slice(1)));
  if (target?.hidden) {
    byId("filters").reset();
    filter();
    target.scrollIntoView();
  }
}

async function copy(button) {
  try {
    await navigator.clipboard.writeText(button.dataset.latex);
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = "Copy LaTeX"), 1500);
  } catch {
    const field = Object.assign(document.createElement("input"), { value: button.dataset.latex, readOnly: true });
    button.replaceWith(field);
    field.select();
  }
}

// A piece that cannot wrap shrinks to the page; if that is not enough, its marked difference is scrolled into sight.
function fit(within) {
  const pieces = all(".row math", within).filter((piece) => !piece.closest("details:not([open])"));
  for (const piece of pieces) piece.style.fontSize = "";
  const shares = pieces.map((piece) => (piece.parentElement.clientWidth - 8) / piece.getBoundingClientRect().width);
  const crowded = new Set(pieces.map((piece) => piece.parentElement).filter((row) => row.scrollWidth > row.clientWidth));
  pieces.forEach((piece, place) => {
    const row = piece.parentElement;
    if (shares[place] < 1 && crowded.has(row)) piece.style.fontSize = `${1.1 * Math.max(shares[place], 0.62)}rem`;
  });
  for (const row of crowded) {
    const mark = row.querySelector(".wrong, .right");
    if (mark) row.scrollLeft += mark.getBoundingClientRect().left - row.getBoundingClientRect().left - row.clientWidth / 2;
  }
}

function light(id) {
  for (const path of all("#graph path")) path.classList.toggle("lit", [path.dataset.source, path.dataset.target].includes(id));
}

byId("filters").addEventListener("input", filter);
byId("filters").addEventListener("change", filter);
byId("filters").addEventListener("submit", (event) => event.preventDefault());
document.addEventListener("click", (event) => {
  const target = event.target.closest("a, button");
  if (target?.matches(".copy")) copy(target);
  else if (target?.dataset.verdict) {
    byId("filters").reset();
    byId("verdict").value = target.dataset.verdict;
    filter();
  } else if (target?.matches("a")) reveal(target.getAttribute("href"));
});
document.addEventListener("toggle", (event) => fit(event.target), true);
// A phone also fires this when its address bar slides away, which must not undo the reader's scrolling.
let width = innerWidth;
addEventListener("resize", () => {
  if (width !== innerWidth) fit(document);
  width = innerWidth;
});
addEventListener("hashchange", () => reveal(location.hash));
for (const type of ["mouseover", "focusin"]) {
  byId("graph")?.addEventListener(type, (event) => light(event.target.closest("a")?.dataset.entry));
}

// Paper cannot unfold or scroll.
addEventListener("beforeprint", () => {
  for (const details of all("details:not([open])")) Object.assign(details, { open: true }).classList.add("for-print");
  for (const wide of all("math, table")) wide.style.zoom = Math.min(1, 660 / wide.getBoundingClientRect().width);
});
addEventListener("afterprint", () => {
  for (const details of all(".for-print")) Object.assign(details, { open: false }).classList.remove("for-print");
  for (const wide of all("math, table")) wide.style.zoom = "";
});
filter();
fit(document);
