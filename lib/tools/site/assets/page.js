// Draws the figures, and fits the page to the screen and to paper.
{
  const all = (selector) => [...document.querySelectorAll(selector)];

  /** One at a time, with a pause between, so that the page answers meanwhile. All are drawn, since all are printed. */
  async function drawFigures() {
    for (const figure of all(".figure")) {
      const plot = figure.querySelector(".plot");
      plot.replaceChildren();
      try {
        await window.drawFigure(window.Plotly, plot, JSON.parse(figure.querySelector("script").textContent));
      } catch (error) {
        plot.textContent = `This figure could not be drawn: ${error.message}`;
        console.error(error);
      }
      await new Promise((resolve) => setTimeout(resolve));
    }
  }

  /** Lets a formula that is wider than its line scroll, and lets the keyboard reach whatever scrolls. */
  function fitToWidth() {
    const formulas = all("main :not(.katex-display) > .katex");
    for (const formula of formulas) formula.classList.remove("wide");
    const isWide = (formula) => {
      const line = formula.closest("p, li, td, th, h1, h2, h3, div");
      return [...formula.querySelectorAll(".base")].some((box) => box.offsetWidth > line.clientWidth);
    };
    for (const formula of formulas.filter(isWide)) formula.classList.add("wide");
    const regions = all(".scroll, .katex-display, .wide");
    const scrolls = regions.map((box) => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight);
    regions.forEach((box, i) => (scrolls[i] ? box.setAttribute("tabindex", 0) : box.removeAttribute("tabindex")));
  }

  /** Paper cannot be unfolded. */
  function unfoldForPrint() {
    const folds = all("details:not([open])");
    for (const fold of folds) fold.open = true;
    addEventListener("afterprint", () => folds.forEach((fold) => (fold.open = false)), { once: true });
  }

  addEventListener("beforeprint", unfoldForPrint);
  addEventListener("resize", fitToWidth);
  addEventListener("toggle", fitToWidth, { capture: true });
  drawFigures()
    .then(() => document.fonts.ready)
    .then(fitToWidth)
    .then(() => (document.body.dataset.ready = ""));
}
