import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { scratch } from "../../helpers";

export const HEADER = `---
jupyter:
  kernelspec:
    display_name: TypeScript (stochastic-rewards)
    language: typescript
    name: stochastic-rewards
---

`;

/** A red dot. */
export const PNG = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8DwHwAFBQIAX8jx0gAAAABJRU5ErkJggg==";

export const fence = (code, options = "") => `\`\`\`typescript${options}\n${code}\n\`\`\``;
export const markdownOf = (...blocks) => `${HEADER}${blocks.join("\n\n")}\n`;
export const prose = (source, rest = {}) => ({ cell_type: "markdown", source, metadata: {}, ...rest });
export const code = (source, rest = {}) => ({ cell_type: "code", source, metadata: {}, outputs: [], ...rest });
export const display = (data) => ({ output_type: "display_data", data, metadata: {} });
export const ipynbOf = (cells, metadata = {}) =>
  JSON.stringify({ nbformat: 4, nbformat_minor: 5, metadata, cells }, null, 1);

/** A new folder that holds the given files. */
export function folderWith(files) {
  const folder = scratch();
  for (const [name, content] of Object.entries<any>(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

/** Every file under a folder, with its content. */
export function snapshot(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).map(String).sort();
  const files = names.filter((name) => fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]));
}

const AWKWARD_LINES = [
  ...["", "", "", " ", "text", "# Heading", "    indented", "---", "$$", "é 😀", "%%bash", "%%js -x", "a: 1"],
  ...[
    "```",
    "````",
    "```typescript",
    "```text",
    "```bash",
    "```bash .noeval",
    "~~~",
    "<!-- #region -->",
    "<!-- #endregion -->",
  ],
];

/** Cells made of the lines that could be taken for the end or the start of another. */
export const awkwardCells = fc.array(
  fc.record({
    cell_type: fc.constantFrom("markdown", "markdown", "code", "raw"),
    source: fc.array(fc.constantFrom(...AWKWARD_LINES), { maxLength: 6 }).map((lines) => lines.join("\n")),
    metadata: fc.constantFrom(
      {},
      {},
      {},
      { tags: ["a b", "x=1"] },
      { "odd key": 1 },
      { title: "T", n: null, deep: { s: "é --> {" } },
    ),
  }),
  { maxLength: 5 },
);
