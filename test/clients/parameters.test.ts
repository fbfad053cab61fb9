// Each notebook, with all its checks, at other values of its parameters. NOTEBOOK=04 picks one notebook.
import assert from "node:assert/strict";
import os from "node:os";
import { describe, test } from "node:test";
import { randomStream } from "../../lib";
import { NOTEBOOKS, parametersOf, runWith } from "../notebooks/support";

/** Each parameter alone at both its ends; then all low, all high, and all at seeded values in between. */
function settings(parameters, random) {
  const all = (pick) => Object.fromEntries(parameters.map((parameter) => [parameter.key, pick(parameter)]));
  const between = ({ low, high, whole }) => {
    const value = low + random() * (high - low);
    return whole ? Math.round(value) : Number(value.toPrecision(3));
  };
  const ends = parameters.flatMap(({ key, value, low, high }) =>
    [low, high].filter((end) => end !== value).map((end) => ({ [key]: end })),
  );
  return [...ends, all(({ low }) => low), all(({ high }) => high), all(between)];
}

for (const notebook of NOTEBOOKS) {
  describe(notebook.name, { concurrency: os.availableParallelism() }, () => {
    let published;
    for (const values of settings(parametersOf(notebook), randomStream(notebook.name))) {
      test(`runs with ${JSON.stringify(values)}, and its outputs follow`, async () => {
        const asPublished = await (published ??= runWith(notebook, {}));
        const { failure, stdout } = await runWith(notebook, values);
        assert.deepEqual([asPublished.failure, failure], [null, null]);
        assert.doesNotMatch(stdout, /\bNaN\b|\bundefined\b/);
        assert.ok(stdout !== asPublished.stdout, "no output has changed");
      });
    }
  });
}
