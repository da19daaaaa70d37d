// A click on a heading sorts by that column. Cells without a number go last, in either direction.
for (const table of document.querySelectorAll("table.sortable")) {
  const headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const isText = heading.matches(".text, .wrap");
      const rows = [...table.tBodies[0].rows].sort((first, second) => {
        const cells = [first.cells[column], second.cells[column]];
        if (isText) return sign * cells[0].textContent.localeCompare(cells[1].textContent, "en", { numeric: true });
        const [a, b] = cells.map((cell) => parseFloat(cell.dataset.value ?? cell.textContent));
        return isNaN(a) || isNaN(b) ? isNaN(a) - isNaN(b) : sign * (a - b);
      });
      table.tBodies[0].append(...rows);
    });
  });
}
