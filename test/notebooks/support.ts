// The bundled notebooks as data, and a quick way to run one: as a single script, with no kernel and no type check.
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { findPairs, readSide } from "../../lib/tools/notebook/pairs";
import { ROOT } from "../helpers";

const FOLDER = path.join(ROOT, "notebooks");
const IMPORT = /^import\s[^"]*"[^"]+";$/gm;

/** Every numbered notebook, or those whose names start with $NOTEBOOK. */
export const NOTEBOOKS = fs
  .readdirSync(FOLDER)
  .filter((file) => /^\d.*\.md$/.test(file) && file.startsWith(process.env.NOTEBOOK ?? ""))
  .map((name) => {
    const { cells } = readSide(findPairs([path.join(FOLDER, name)])[0], "md");
    const code = cells
      .filter((cell) => cell.cell_type === "code")
      .map(({ source, metadata }: any) => ({
        source,
        tags: metadata.tags ?? [],
        folded: Boolean(metadata.jupyter?.source_hidden || metadata.tags?.includes("solution")),
      }));
    return { name, code, prose: cells.filter((cell) => cell.cell_type === "markdown").map(({ source }) => source) };
  });

const PARAMETER = /^const (\w+) = ([-\d._e]+); \/\/ from ([-\d._e]+) to ([-\d._e]+): \S/;

/** The lines of the cell tagged `parameters`. A parameter is whole if its value and both ends are. */
export function parametersOf({ name, code }) {
  const cells = code.filter(({ tags }) => tags.includes("parameters"));
  if (cells.length !== 1) throw new Error(`${name} needs one cell tagged parameters`);
  return cells[0].source.split("\n").map((line) => {
    const [, key, ...numbers] = PARAMETER.exec(line) ?? [];
    if (!key) throw new Error(`${name}: not of the form "const p = 0.25; // from 0.01 to 0.9: meaning": ${line}`);
    const [value, low, high] = numbers.map((text) => Number(text.replaceAll("_", "")));
    return { key, value, low, high, whole: [value, low, high].every(Number.isInteger) };
  });
}

/** Runs a notebook with some parameters changed. A folded cell is a closed block, so no later cell sees its names. */
export function runWith({ code }, values): Promise<{ failure: string | null; stdout: string }> {
  const assign = (line, key) => (key in values ? `const ${key} = ${values[key]};` : line);
  const blocks = code.map(({ source, tags, folded }) => {
    const body = tags.includes("parameters") ? source.replace(/^const (\w+) = .*?;/gm, assign) : source;
    return `{\n${body.replace(IMPORT, "")}\n${folded ? "}" : ""}`;
  });
  const imports = code.flatMap(({ source }) => source.match(IMPORT) ?? []);
  const closing = "}".repeat(code.filter(({ folded }) => !folded).length);
  const script = `${imports.join("\n")}\n(async () => {${blocks.join("\n")}${closing}})();`;
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022, esModuleInterop: true };
  return new Promise((resolve) => {
    const options = { cwd: FOLDER, maxBuffer: 1 << 28 };
    const child = execFile(process.execPath, ["-"], options, (error, stdout, stderr) =>
      resolve({ failure: error ? stderr || error.message : null, stdout }),
    );
    child.stdin.end(ts.transpileModule(script, { compilerOptions }).outputText);
  });
}
