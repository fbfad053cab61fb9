import fs from "node:fs";
import { withRenderer } from "../site/export/render";
import { InputError } from "../../numerics/errors";
import { writeWhole } from "../write-whole";
import { difference } from "./compare";
import { checkRunnable, executeAll, type RunOptions } from "../kernel/execute";
import { formatIpynb } from "./ipynb";
import { formatJupytext } from "./jupytext-write";
import { editedSide, headerFor, stamped, withMarkdownEdits } from "./merge";
import { type Cell, failOn, joinStreams, lookUp, type NotebookFile, type Output, place } from "./notebook";
import { findPairs, isBundled, isPlainIndex, type Pair, readSide, readText, type Side } from "./pairs";
import { drawPictures, keepPictures, lacksPicture } from "./pictures";

export interface SyncOptions extends RunOptions {
  /** The side that wins where both have changed. */
  readonly keep?: Side;
  readonly report: (line: string) => void;
  readonly warn: (line: string) => void;
}

/** A pair as it is on disk. */
interface State {
  readonly pair: Pair;
  readonly md: NotebookFile | undefined;
  readonly ipynb: NotebookFile | undefined;
  readonly edited: Side | "neither" | "both";
}

const KERNELSPEC = {
  display_name: "TypeScript (stochastic-rewards)",
  language: "typescript",
  name: "stochastic-rewards",
};

function readStates(places: readonly string[]): State[] {
  const pairs = findPairs(places).filter((pair) => !isPlainIndex(pair));
  if (pairs.length === 0) throw new InputError("there is no notebook to sync; name one, or a folder that holds some");
  return pairs.map((pair) => {
    const [md, ipynb] = [readSide(pair, "md"), readSide(pair, "ipynb")];
    checkRunnable([md ?? [], ipynb ?? []].flat());
    return { pair, md, ipynb, edited: md && ipynb ? editedSide(md, ipynb) : md ? "md" : "ipynb" };
  });
}

function outOfStep({ pair, md, ipynb, edited }: State): string {
  if (!md || !ipynb) return `${md ? pair.ipynb : pair.md} is missing`;
  if (edited === "md") return `${pair.md} has edits that ${pair.ipynb} lacks`;
  if (edited === "ipynb") return `${pair.ipynb} has edits that ${pair.md} lacks`;
  return `${pair.md} and ${pair.ipynb} have both changed since they were last in step`;
}

/** What a pair is to hold once the edits are carried over: the notebook, and new Markdown if that must change. */
function reconcile({ pair, md, ipynb }: State, winner: Side): { notebook: NotebookFile; markdown?: string } {
  if (md && (winner === "md" || !ipynb)) {
    const merged = withMarkdownEdits(md, ipynb);
    return { notebook: stamped({ ...merged, metadata: { kernelspec: KERNELSPEC, ...merged.metadata } }, md) };
  }
  const notebook = ipynb!;
  const twin = { ...notebook, metadata: headerFor(notebook, md) };
  return { notebook: stamped(notebook, twin), markdown: formatJupytext(twin, md && readText(pair.md)) };
}

/** Of an error, only the message counts. A stock kernel prints it on stderr, and so did version 1.0.0 of ours. */
function staleness(stored: Cell, fresh: Cell): string | undefined {
  const [was, is] = [stored, fresh].map(({ outputs = [] }) => joinStreams(outputs));
  const isStderr = (output: Output): boolean => output.output_type === "stream" && output.name === "stderr";
  const [printed, error] = [was.filter(isStderr).at(-1), is.at(-1)];
  const same =
    error?.output_type === "error" && String(lookUp(printed, "text") ?? "").includes(error.evalue.split("\n")[0]);
  const comparable = (outputs: Output[]): unknown[] =>
    outputs
      .filter((output) => !(printed && same && (isStderr(output) || output === error)))
      .map((output) => ({ ...output, traceback: undefined }));
  return difference(comparable(was), comparable(is));
}

/**
 * The notebooks with the outputs that their code gives. In a pair that nobody edited, stored outputs that agree with
 * those stay as they are. After an edit none stays, since the smallest change may be the one that was meant.
 */
async function refreshed(
  notebooks: readonly NotebookFile[],
  states: readonly State[],
  options: RunOptions,
): Promise<NotebookFile[]> {
  const executed = await executeAll(notebooks, options);
  return notebooks.map((stored, n) => {
    const { cells } = keepPictures(executed[n], stored);
    const settled = (cell: Cell, i: number): Cell =>
      staleness(stored.cells[i], cell) ? cell : { ...cell, outputs: stored.cells[i].outputs };
    return { ...stored, cells: states[n].edited === "neither" ? cells.map(settled) : cells };
  });
}

async function withPictures(notebooks: NotebookFile[], { warn }: SyncOptions): Promise<NotebookFile[]> {
  const lacking = notebooks.filter(({ cells }) => cells.some(lacksPicture));
  if (lacking.length === 0) return notebooks;
  try {
    return await withRenderer((render) => drawPictures(notebooks, render));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`figures in ${lacking.map(({ file }) => file).join(", ")} have no static image: ${error.message}`);
    return notebooks;
  }
}

/** Carries edits across each pair, then executes it and stores its outputs. A file that needs no change is not touched. */
export async function syncPairs(places: readonly string[], options: SyncOptions): Promise<void> {
  const { keep, report } = options;
  const states = readStates(places);
  const conflicts = states.filter(({ edited }) => edited === "both" && !keep);
  const advice = "Nothing was written. Make the same edits in both, or choose one side with --keep md or --keep ipynb.";
  failOn(conflicts.map((state) => `${outOfStep(state)}. ${advice}`));
  const plans = states.map((state) =>
    reconcile(state, state.edited === "ipynb" || (state.edited === "both" && keep === "ipynb") ? "ipynb" : "md"),
  );

  const written = new Set<string>();
  const write = (file: string, text: string): void => {
    writeWhole(file, text);
    if (!written.has(file)) report(`wrote ${file}`);
    written.add(file);
  };
  // Edits go across first, so that they arrive even if a cell then fails.
  const onDisk = plans.map(({ notebook, markdown }, i) => {
    const { pair, ipynb } = states[i];
    if (markdown !== undefined) write(pair.md, markdown);
    if (!ipynb || formatIpynb(ipynb) !== formatIpynb(notebook)) write(pair.ipynb, formatIpynb(notebook));
    return fs.readFileSync(pair.ipynb);
  });
  const notebooks = plans.map(({ notebook }) => notebook);
  const finished = await withPictures(await refreshed(notebooks, states, options), options);
  options.signal.throwIfAborted();
  const savedMeanwhile = finished.flatMap((notebook, i) => {
    const { pair } = states[i];
    if (!fs.readFileSync(pair.ipynb).equals(onDisk[i]))
      return `${pair.ipynb} was saved while it ran, and is left as it is`;
    if (formatIpynb(notebook) !== formatIpynb(notebooks[i])) write(pair.ipynb, formatIpynb(notebook));
    return [];
  });
  failOn(savedMeanwhile);
  report(inStep(states));
}

/** Fails if a pair is out of step, or stores outputs that its code no longer gives. It writes nothing. */
export async function checkPairs(places: readonly string[], options: SyncOptions): Promise<void> {
  const states = readStates(places);
  const fail = (problems: string[]): void =>
    failOn(problems.length ? [...problems, "Run `stochastic-rewards sync`."] : []);
  fail(states.filter(({ edited }) => edited !== "neither").map(outOfStep));
  const notebooks = states.map(({ ipynb }) => ipynb!);
  const fresh = await refreshed(notebooks, states, options);
  const problems = notebooks.flatMap((stored, n) =>
    stored.cells.flatMap((cell, i) => {
      const stale = staleness(cell, fresh[n].cells[i]);
      if (stale) return `${place(stored, i)}: stale output: ${stale}`;
      return isBundled(stored.file) && lacksPicture(cell) ? `${place(stored, i)}: a figure has no static image` : [];
    }),
  );
  fail(problems);
  options.report(inStep(states));
}

function inStep({ length }: readonly State[]): string {
  return `${length === 1 ? "1 pair is" : `${length} pairs are`} in step, with current outputs`;
}
