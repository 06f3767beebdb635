const table = document.querySelector("#programs");
const rows = [...table.tBodies[0].rows];
const control = (id) => document.getElementById(id);
const text = (row, column) => row.cells[column].textContent.trim();
const menus = [[control("status"), 1], [control("case"), 2]];

function filter() {
  const wanted = control("search").value.toLowerCase();
  for (const row of rows) {
    row.hidden = !text(row, 0).toLowerCase().includes(wanted) ||
      menus.some(([menu, column]) => menu.value !== "" && menu.value !== text(row, column)) ||
      (control("misleading").checked && text(row, 4) !== "misleading");
  }
  control("shown").textContent = `${rows.filter((row) => !row.hidden).length} shown`;
}

for (const [menu, column] of menus) {
  for (const value of [...new Set(rows.map((row) => text(row, column)))].sort()) menu.add(new Option(value));
}
document.querySelector(".controls").oninput = filter;
filter();

const collator = new Intl.Collator("en", { numeric: true });
const headings = [...table.tHead.rows[0].cells];
headings.forEach((heading, column) => {
  heading.querySelector("button").onclick = () => {
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    headings.forEach((other) => other.removeAttribute("aria-sort"));
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    rows.sort((a, b) => sign * collator.compare(text(a, column), text(b, column)));
    rows.forEach((row) => table.tBodies[0].append(row));
  };
});
