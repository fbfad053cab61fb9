// From a cell's TypeScript to the body of a function. Every step keeps each line where it is.
import { parse } from "acorn";
import { full } from "acorn-walk";
import { analyze } from "eslint-scope";
import { transform } from "sucrase";

/** What the compiled code knows as `__cell`. */
export interface CellContext {
  /** The names of all the cells that have run. As in tslab, a function sees the latest declaration of one. */
  readonly scope: object;
  /** Takes a getter and a setter for each name that the cell declares, before its first statement runs. */
  declare(names: object): void;
  /** The value of its last statement, if that is an expression. */
  value?: unknown;
}

/** The code needs `require`, `exports` and `__cell`. Types are stripped, not checked. A syntax error has a `loc`. */
export function compile(source: string, scope: object): string {
  const { code } = transform(source, {
    transforms: ["typescript"],
    keepUnusedImports: true,
    disableESTransforms: true,
  });
  const program = parse(code, { ecmaVersion: "latest", sourceType: "module", ranges: true });
  const [, top] = analyze(program as Parameters<typeof analyze>[0], { ecmaVersion: 2022, sourceType: "module" }).scopes;
  const shorthands = new Set<number>();
  full(program, (node) => {
    if (node.type !== "ObjectExpression" && node.type !== "ObjectPattern") return;
    for (const part of node.properties) if (part.type === "Property" && part.shorthand) shorthands.add(part.start);
  });
  const insertions = new Map<number, string>();
  for (const { name, range } of top.through.map(({ identifier }) => identifier)) {
    if (name in scope) insertions.set(range![0], `${shorthands.has(range![0]) ? `${name}: ` : ""}__cell.scope.`);
  }
  const last = program.body.at(-1);
  if (last?.type === "ExpressionStatement") {
    insertions.set(last.start, `__cell.value = ${insertions.get(last.start) ?? ""}`);
  }
  const body = code.replace(/[^]/g, (character, at) => (insertions.get(at) ?? "") + character);
  const names = top.variables.map(({ name }) => `get ${name}() { return ${name} }, set ${name}(__) { ${name} = __ }`);
  return transform(`__cell.declare({ ${names} }); ${body}`, { transforms: ["imports"], disableESTransforms: true })
    .code;
}
