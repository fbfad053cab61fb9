// What a reader does with the cells of a page.
import fs from "node:fs";
import type { Locator, Page } from "playwright-core";

export const press = (within: Page | Locator, name: string) =>
  within.getByRole("button", { name, exact: true }).click();

export const cellAt = (page: Page, index: number) => page.locator(".runnable").nth(index);

/** Waits until no cell runs and every figure is drawn. */
export function settled(page: Page) {
  return page.waitForFunction(
    () => !document.querySelector(".running, .figure:not(:has(figcaption button)), [aria-busy]"),
  );
}

export async function openEditor(cell: Locator) {
  if ((await cell.locator(".cm-content").count()) === 0) await press(cell, "Edit");
  await cell.locator(".cm-content").focus();
}

export async function write(cell: Locator, source: string) {
  await openEditor(cell);
  await cell.page().keyboard.press("ControlOrMeta+a");
  await cell.page().keyboard.insertText(source);
}

/** Runs a cell, with new text if any is given, and returns the text of its outputs. */
export async function run(cell: Locator, source?: string) {
  await (source === undefined ? openEditor(cell) : write(cell, source));
  await cell.page().keyboard.press("Shift+Enter");
  await settled(cell.page());
  return cell.locator(".outputs").innerText();
}

export async function runAll(page: Page) {
  await openEditor(cellAt(page, 0));
  await press(page, "Run all");
  await settled(page);
  return page.locator(".run-bar .status").innerText();
}

/** Each cell's outputs: a figure as its JSON and its caption, and the rest as HTML, with formulas as their TeX. */
export function outputsOf(page: Page) {
  return page.$$eval(".outputs", (boxes) =>
    boxes.map((box) =>
      [...box.children].map((output) => {
        const json = output.querySelector("script")?.textContent;
        if (json) return [output.id, output.querySelector("figcaption").textContent, JSON.parse(json)];
        const copy = output.cloneNode(true) as Element;
        for (const tex of copy.querySelectorAll(".katex")) tex.replaceWith(tex.querySelector("annotation").textContent);
        return copy.innerHTML;
      }),
    ),
  );
}

/** The outputs of a page as it was built, and after it has run whole. Any output that the run leaves in place is lost. */
export async function builtAndLive(page: Page) {
  const built = await outputsOf(page);
  await page.$$eval(".outputs > *", (outputs) => outputs.forEach((output) => output.replaceChildren()));
  const status = await runAll(page);
  return { built, status, live: await outputsOf(page) };
}

/** The name and the text of the file that `click` saves. */
export async function download(page: Page, click: () => Promise<unknown>) {
  const [file] = await Promise.all([page.waitForEvent("download"), click()]);
  return [file.suggestedFilename(), fs.readFileSync(await file.path(), "utf8")];
}
