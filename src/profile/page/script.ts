/** Finding, ordering and copying. It holds no data: all that it needs is in the page's elements. */
export const SCRIPT = `
const form = document.querySelector("form");
const body = document.querySelector("#columns tbody");
const rows = [...body.rows];
const missing = (row) => Number(row.dataset.nulls) + Number(row.dataset.disguised);

function arrange() {
  const { find, order, gaps } = form.elements;
  const wanted = find.value.trim().toLowerCase();
  const shown = rows.filter(
    (row) => row.cells[0].textContent.toLowerCase().includes(wanted) && !(gaps.checked && missing(row) === 0),
  );
  if (order.value === "nulls") shown.sort((a, b) => b.dataset.nulls - a.dataset.nulls || missing(b) - missing(a));
  body.replaceChildren();
  for (const row of shown) body.append(row);
  document.querySelector("#nothing").hidden = shown.length > 0;
}

form.hidden = rows.length < 8;
form.addEventListener("input", arrange);
form.addEventListener("submit", (event) => event.preventDefault());
document.querySelector(".overview")?.addEventListener("click", () => {
  form.reset();
  arrange();
});

const copy = document.querySelector("button");
if (copy) {
  copy.hidden = false;
  copy.addEventListener("click", async () => {
    const command = document.querySelector("#command");
    getSelection().selectAllChildren(command);
    try {
      await navigator.clipboard.writeText(command.textContent);
      copy.textContent = "Copied";
    } catch {
      copy.textContent = "Selected: copy it with the keyboard";
    }
  });
}
`;
