import { builtinModules } from "node:module";
import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** Imports run one way. Each folder of lib may import from the folders listed beside it, and from no other. */
const base = ["numerics", "model"];
const layers = {
  numerics: [],
  model: ["numerics"],
  files: base,
  lp: base,
  algorithms: base,
  figures: base,
  prover: [...base, "lp"],
  post: [...base, "lp", "algorithms", "prover"],
  search: [...base, "lp", "algorithms", "prover", "post"],
};
const folders = [...Object.keys(layers), "tools"];

/** All but lib/tools also runs in a browser. The one exception opens a path for `readInstance`. */
const message = "Only lib/tools may need Node.";
const nodeModules = { regex: `^(node:|(${builtinModules.join("|")})$)`, message };
const nodeGlobals = ["Buffer", "process", "global", "setImmediate", "__dirname", "__filename"];
const withNode = "lib/files/open.ts";

function importRules(folder, ...patterns) {
  const above = folders.filter((other) => other !== folder && !layers[folder].includes(other));
  const direction = { regex: `^(\\.\\./)+(${above.join("|")})(/|$)`, message: `lib/${folder} sits below it.` };
  return { "no-restricted-imports": ["error", { patterns: [direction, ...patterns] }] };
}

export default typescript.config(
  { ignores: ["dist/", "_*/", "**/node_modules/"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } }, rules: { eqeqeq: "error" } },
  {
    files: ["lib/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  Object.keys(layers).map((folder) => ({ files: [`lib/${folder}/**`], rules: importRules(folder, nodeModules) })),
  { files: [withNode], rules: importRules("files") },
  {
    files: ["lib/**/*.ts"],
    ignores: ["lib/tools/**", withNode],
    rules: {
      "no-restricted-globals": ["error", ...nodeGlobals.map((name) => ({ name, message }))],
      "@typescript-eslint/no-restricted-types": ["error", { types: { Buffer: message } }],
      // These forms would get round the rule on imports.
      "no-restricted-syntax": [
        "error",
        { selector: "CallExpression[callee.name='require'] > Literal[value=/^(node:|\\.)/]", message },
        { selector: "ImportExpression > Literal[value=/^(node:|\\.)/]", message },
        { selector: "MemberExpression[object.name='require']", message },
      ],
    },
  },
);
