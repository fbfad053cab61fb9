import type { Browser, Page } from "playwright-core";
import fs from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";

export const DESKTOP = { width: 1366, height: 900 };
export const PHONE = { width: 360, height: 740 };

/** Opens a page from disk and waits for its figures. `faults` gathers errors, and requests, none of which is let out; `requests` the files read. */
export async function open(browser: Browser, file: string, viewport = DESKTOP) {
  const page = await browser.newPage({ viewport, offline: true, permissions: ["clipboard-read", "clipboard-write"] });
  page.setDefaultTimeout(120_000);
  const faults: string[] = [];
  page.on("console", (message) => message.type() === "error" && faults.push(`console error: ${message.text()}`));
  page.on("pageerror", (error) => faults.push(`console error: ${error.message}`));
  const requests = new Set<string>();
  page.on("request", (request) => request.url().startsWith("file:") && requests.add(request.url()));
  await page.route(/^(?!file:|data:|blob:)/, (route) => {
    faults.push(`network request: ${route.request().url()}`);
    return route.abort();
  });
  await page.goto(pathToFileURL(file).href);
  await page.waitForSelector("body[data-ready]");
  return { page, faults, requests };
}

export function blankFigures(page: Page) {
  return page.$$eval(".figure", (figures) => {
    const isVisible = (mark) => mark.getBoundingClientRect().width + mark.getBoundingClientRect().height > 1;
    const marks = (figure) => [...figure.querySelectorAll(".trace path, .heatmaplayer image")];
    return figures.filter((figure) => !marks(figure).some(isVisible)).map(({ id }) => `blank figure: ${id}`);
  });
}

/** Formulas that KaTeX refused, and TeX that was never taken for a formula. */
function brokenFormulas(page: Page) {
  return page.$eval("main", (main) => {
    const refused = [...main.querySelectorAll(".katex-error")].map((error) => error.textContent);
    const prose = main.cloneNode(true) as Element;
    prose.querySelectorAll(".katex, code, pre, .figure").forEach((part) => part.remove());
    const raw = prose.textContent.match(/.{0,20}(\$|\\[a-zA-Z]{2,}).{0,20}/g) ?? [];
    return [...refused, ...raw].map((tex) => `broken formula: ${tex}`);
  });
}

async function deadLinks(page: Page) {
  const urls = await page.$$eval("a[href]", (links: any[]) => links.map(({ href }) => href));
  const isDead = (url: URL) => {
    const file = fileURLToPath(url);
    if (!fs.existsSync(file)) return true;
    return url.hash !== "" && !fs.readFileSync(file, "utf8").includes(` id="${decodeURIComponent(url.hash.slice(1))}"`);
  };
  return [...new Set(urls)]
    .filter((url) => url.startsWith("file:") && isDead(new URL(url)))
    .map((url) => `dead link: ${url}`);
}

async function inaccessible(page: Page) {
  await page.addScriptTag({ path: require.resolve("axe-core/axe.min.js") });
  const { violations } = await page.evaluate(() =>
    (window as any).axe.run({ resultTypes: ["violations"], preload: false }),
  );
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  return serious.map(({ id, nodes }) => `axe: ${id} at ${nodes.slice(0, 3).map(({ html }) => html.slice(0, 150))}`);
}

async function overflow(page: Page) {
  const excess = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  return excess > 0 ? [`overflow: ${excess}px`] : [];
}

async function hiddenColumns(page: Page) {
  const cut = await page.$$eval(".table", (boxes) =>
    boxes.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.querySelector("tr").textContent),
  );
  return cut.map((headings) => `hidden column: ${headings.replace(/\s+/g, " ").slice(0, 80)}`);
}

/** All that is wrong with an open page, with its folds unfolded. */
export async function inspect(page: Page) {
  await page.$$eval("details", (folds: any[]) => folds.forEach((fold) => (fold.open = true)));
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 100))));
  const faults: string[] = [];
  for (const detect of [blankFigures, brokenFormulas, deadLinks, overflow, hiddenColumns, inaccessible])
    faults.push(...(await detect(page)));
  return faults;
}
