function save(name, address) {
  Object.assign(document.createElement("a"), { download: name, href: address }).click();
}

function saveFigure(button) {
  const svg = button.closest("figure").querySelector("svg");
  const text = new XMLSerializer().serializeToString(svg);
  const address = "data:image/svg+xml;charset=utf-8," + encodeURIComponent(text);
  if (button.dataset.save === "svg") return save(button.dataset.name + ".svg", address);
  const image = new Image();
  image.onload = () => {
    const scale = 300 / 72, box = svg.viewBox.baseVal;
    const canvas = document.createElement("canvas");
    canvas.width = box.width * scale;
    canvas.height = box.height * scale;
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    canvas.toBlob(blob => save(button.dataset.name + ".png", URL.createObjectURL(blob)));
  };
  image.src = address;
}

function sortBy(heading) {
  const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.children) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
  const body = heading.closest("table").tBodies[0];
  const compare = (a, b) => {
    if (a.dataset.value === undefined)
      return direction * a.textContent.localeCompare(b.textContent, undefined, { numeric: true });
    // Rows with no value go last in both directions.
    const gaps = (a.dataset.value === "") - (b.dataset.value === "");
    return gaps || direction * (a.dataset.value - b.dataset.value);
  };
  const column = heading.cellIndex;
  body.append(...[...body.rows].sort((a, b) => compare(a.cells[column], b.cells[column])));
}

document.addEventListener("click", event => {
  const button = event.target.closest("button");
  if (button?.dataset.save) saveFigure(button);
  else if (button?.closest(".sortable")) sortBy(button.closest("th"));
});

// Not every browser shows that a box scrolls, or lets the keyboard reach it.
const reachable = new ResizeObserver(boxes => {
  for (const { target } of boxes) {
    const wide = target.scrollWidth > target.clientWidth + 1;
    target.closest("figure").classList.toggle("cut", wide);
    if (wide || target.scrollHeight > target.clientHeight + 1) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});
document.querySelectorAll(".scroll").forEach(box => reachable.observe(box));

// Paper cannot be unfolded. Only the longest tables are left to their downloads.
let openedForPrint = [];
addEventListener("beforeprint", () => {
  openedForPrint = [...document.querySelectorAll("main details:not([open], .remarks)")]
    .filter(fold => !fold.matches(".rows") || fold.querySelectorAll("tr").length <= 60);
  openedForPrint.forEach(fold => fold.open = true);
});
addEventListener("afterprint", () => openedForPrint.forEach(fold => fold.open = false));
