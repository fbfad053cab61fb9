// Draws the figures, and fits the page to the screen and to paper. The editor's event "outputs" announces new ones.
{
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
  let drawing = Promise.resolve();

  async function draw(figure) {
    const plot = figure.querySelector(".plot");
    const json = JSON.parse(figure.querySelector("script").textContent);
    try {
      await Promise.all(["assets/plotly.js", "assets/draw-figure.js"].map(window.loadScript));
      plot.replaceChildren();
      await window.drawFigure(window.Plotly, plot, json);
      const filename = figure.id.slice("figure-".length);
      const size = () => ({ width: Math.min(plot.clientWidth, 900), height: plot.clientHeight });
      const onclick = () =>
        window.Plotly.downloadImage(figure.querySelector(".js-plotly-plot"), { format: "svg", filename, ...size() });
      figure.lastElementChild.append(element("button", { type: "button", textContent: "Download SVG", onclick }));
    } catch (error) {
      plot.textContent = `This figure could not be drawn: ${error.message}`;
      console.error(error);
    }
  }

  /** One at a time, with a pause between, so that the page answers meanwhile. All are drawn, since all are printed. */
  async function drawFigures() {
    const distance = (figure) => Math.abs(figure.getBoundingClientRect().top);
    for (let waiting; (waiting = all(".figure:has(.placeholder)")).length > 0;) {
      await draw(waiting.reduce((nearest, figure) => (distance(figure) < distance(nearest) ? figure : nearest)));
      await new Promise((resolve) => setTimeout(resolve));
    }
  }

  /** Gives each cell of a table a copy of its heading, by which a row can stand alone. False if it has no one heading. */
  function labelCells(table) {
    if (table.querySelector(".heading")) return true;
    const rows = table.tHead?.rows ?? [];
    if (rows.length !== 1 || table.querySelector("[colspan], [rowspan], table")) return false;
    for (const cell of all("tbody > tr > *", table)) {
      const heading = element("span", { className: "heading", ariaHidden: "true" });
      heading.append(...(rows[0].cells[cell.cellIndex]?.cloneNode(true).childNodes ?? []));
      for (const part of all("[id], a", heading)) ["id", "href"].forEach((name) => part.removeAttribute(name));
      cell.prepend(heading);
    }
    return true;
  }

  /** On a phone no column may hide: a table that is too wide is set tighter and, if that is not enough, row by row. */
  function fitTables(within) {
    const boxes = all(".table", within);
    const tooWide = (box) => box.scrollWidth > box.clientWidth;
    for (const box of boxes) box.classList.remove("tight", "stacked");
    for (const box of boxes.filter(tooWide)) box.classList.add("tight");
    for (const box of innerWidth <= 640 ? boxes.filter(tooWide) : []) {
      if (labelCells(box.firstElementChild)) box.classList.replace("tight", "stacked");
    }
  }

  /** Lets a formula that is wider than its line scroll, and lets the keyboard reach whatever scrolls. */
  function fitToWidth(within = document) {
    const formulas = all("main :not(.katex-display) > .katex", within);
    for (const formula of formulas) formula.classList.remove("wide");
    fitTables(within);
    const isWide = (formula) => {
      const line = formula.closest("p, li, td, th, h1, h2, h3, div");
      return all(".base", formula).some((box) => box.offsetWidth > line.clientWidth);
    };
    for (const formula of formulas.filter(isWide)) formula.classList.add("wide");
    const regions = all(".scroll, .katex-display, .wide", within);
    const scrolls = regions.map((box) => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight);
    regions.forEach((box, i) => (scrolls[i] ? box.setAttribute("tabindex", 0) : box.removeAttribute("tabindex")));
  }

  function settle(within) {
    fitToWidth(within);
    document.fonts.ready.then(() => fitToWidth(within));
    return (drawing = drawing.then(drawFigures));
  }

  /** Paper cannot be unfolded. */
  function unfoldForPrint() {
    const folds = all("details:not([open])");
    for (const fold of folds) fold.open = true;
    addEventListener("afterprint", () => folds.forEach((fold) => (fold.open = false)), { once: true });
  }

  addEventListener("beforeprint", unfoldForPrint);
  addEventListener("resize", () => fitToWidth());
  addEventListener("toggle", ({ target }) => fitToWidth(target), { capture: true });
  addEventListener("outputs", ({ target }) => settle(target));
  Promise.all([settle(), document.fonts.ready]).then(() => (document.body.dataset.ready = ""));
}
