"use strict";
// Search and sort. Without this script every list is still whole, in its first order.
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const plain = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
const names = new Intl.Collator(undefined, { numeric: true });

class List {
  constructor(element) {
    this.element = element;
    this.body = element.querySelector(".rows");
    this.rows = [...this.body.children];
  }

  // filter hides the rows that lack any of the words, and returns how many are left.
  filter(words) {
    this.texts ??= new Map(this.rows.map((row) => [row, plain(all("td, a, p", row).map((part) => part.textContent).join(" "))]));
    for (const [row, text] of this.texts) row.hidden = !words.every((word) => text.includes(word));
    return this.fold();
  }

  // sort orders by a key of text or numbers. Rows with none come last.
  sort(keyOf, direction) {
    const missing = (key) => key === "" || Number.isNaN(key);
    const compare = (a, b) => (typeof a === "number" ? a - b : names.compare(a, b));
    const keyed = this.rows.map((row) => [keyOf(row), row]);
    keyed.sort(([a], [b]) => (missing(a) || missing(b) ? missing(a) - missing(b) : direction * compare(a, b)));
    this.body.replaceChildren();
    for (const [, row] of keyed) this.body.append(row);
    this.fold();
  }

  fold() {
    const rows = [...this.body.children].filter((row) => !row.hidden);
    const shown = Number(this.element.dataset.shown);
    rows.forEach((row, i) => row.classList.toggle("more", i >= shown));
    for (const label of all("label.unfold", this.element)) {
      label.hidden = rows.length <= shown;
      label.querySelector("b").textContent = (rows.length - shown).toLocaleString("en");
    }
    return rows.length;
  }
}

function sortByHeadings(list) {
  const headings = all("th", list.element);
  list.element.classList.add("sortable");
  headings.forEach((heading, i) => {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    button.onclick = () => {
      const numeric = list.rows.some((row) => row.cells[i].dataset.key);
      const rising = heading.ariaSort ? heading.ariaSort === "descending" : !numeric;
      for (const other of headings) other.ariaSort = null;
      heading.ariaSort = rising ? "ascending" : "descending";
      list.sort((row) => (numeric ? parseFloat(row.cells[i].dataset.key) : row.cells[i].textContent), rising ? 1 : -1);
    };
  });
}

function sortByMenu(list, menu) {
  menu.parentElement.hidden = false;
  menu.onchange = () => {
    if (menu.value === "name") list.sort((row) => row.firstChild.textContent, 1);
    else list.sort((row) => parseFloat(row.dataset[menu.value]), -1);
  };
}

function search(box, lists) {
  box.parentElement.hidden = false;
  box.oninput = () => {
    const words = plain(box.value).split(/\s+/).filter(Boolean);
    const counts = lists.map((list) => list.filter(words));
    const matching = lists.filter((_, i) => counts[i] > 0);
    for (const part of all("section, .block")) part.hidden = words.length > 0 && !matching.some((list) => part.contains(list.element));
    const found = counts.reduce((a, b) => a + b, 0);
    let message = found === 1 ? "1 match." : `${found.toLocaleString("en")} matches.`;
    if (found === 0) message = "Nothing on this page matches. It lists every group, but only the assets that need attention most.";
    document.getElementById("found").textContent = words.length > 0 ? message : "";
  };
}

const lists = all(".list").map((element) => new List(element));
for (const list of lists) {
  if (list.rows.length > 1 && list.element.querySelector("th")) sortByHeadings(list);
  for (const menu of all("select", list.element)) sortByMenu(list, menu);
}
for (const box of all("#search")) search(box, lists);

// A page that nothing has replaced cannot know that it is old, but its reader's browser can.
const old = document.getElementById("old-page");
if (Date.now() > Number(old.dataset.expires)) {
  old.querySelector("span").textContent = Math.floor((Date.now() - old.dataset.written) / 864e5);
  old.hidden = false;
}
