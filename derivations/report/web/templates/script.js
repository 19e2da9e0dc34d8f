"use strict";
const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const cards = all(".card");
const searchable = new Map(
  cards.map((card) => [card, [card.textContent, ...all(".copy", card).map((b) => b.dataset.latex)].join(" ").toLowerCase()]),
);

function filter() {
  const words = byId("search").value.toLowerCase().replace(/^\((.*)\)$/, "$1").split(/\s+/).filter(Boolean);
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
