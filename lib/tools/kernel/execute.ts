import os from "node:os";
import path from "node:path";
import { CheckError, checkNumber, checkPositive, InputError } from "../../numerics/errors";
import { together } from "../interrupt";
import { languageOf } from "../notebook/jupytext-read";
import { type Answer, Kernel } from "./client";
import type { Failure } from "./failure";
import type { Message } from "./wire";
import {
  type Cell,
  foreignCode,
  joinStreams,
  lookUp,
  type NotebookFile,
  type Output,
  place,
  tagsOf,
} from "../notebook/notebook";

export interface RunOptions {
  /** The seconds that one cell may take. */
  readonly timeout: number;
  readonly signal: AbortSignal;
  readonly progress: (done: number, total: number, label: string) => void;
}

/** Each kernel holds a TypeScript compiler, so their number is what bounds the memory of a build. */
const MOST_KERNELS = 4;
/** Node's timers count milliseconds in 31 bits. */
const LONGEST_TIMEOUT = 2_000_000;

function isRunnable(cell: Cell): boolean {
  return cell.cell_type === "code" && !foreignCode(cell) && !tagsOf(cell).includes("skip-execution");
}

/** Refuses a notebook that is meant for another kernel. */
export function checkRunnable(notebooks: readonly NotebookFile[]): void {
  for (const { file, metadata } of notebooks) {
    const language = languageOf(metadata);
    if (language !== "typescript") throw new InputError(`${file}: its kernel is for ${language}, not TypeScript`);
  }
}

/** Each cell's outputs, from the messages that it caused. A later message may update an earlier display. */
function collectOutputs(messagesByCell: readonly (readonly Message[])[]): Output[][] {
  const displayId = ({ content }: Message): unknown => lookUp(content, "transient", "display_id");
  const latest = new Map(
    messagesByCell
      .flat()
      .filter(displayId)
      .map((message) => [displayId(message), message]),
  );
  const outputOf = (message: Message): unknown[] => {
    const { name, text, data, metadata = {} } = (latest.get(displayId(message)) ?? message).content;
    if (message.type === "display_data") return [{ output_type: "display_data", data, metadata }];
    if (message.type === "error") return [{ output_type: "error", ...message.content }];
    return message.type === "stream" ? [{ output_type: "stream", name, text }] : [];
  };
  return messagesByCell.map((messages) => joinStreams(messages.flatMap(outputOf) as Output[]));
}

async function executeOne(
  notebook: NotebookFile,
  timeout: number,
  signal: AbortSignal,
  onCell: () => void,
): Promise<NotebookFile> {
  if (!notebook.cells.some(isRunnable)) return notebook;
  const answers = new Map<number, Answer>();
  let where = notebook.file;
  await Kernel.use(path.dirname(notebook.file), signal, async (kernel) => {
    for (const [index, cell] of notebook.cells.entries()) {
      if (!isRunnable(cell)) continue;
      where = place(notebook, index);
      if (cell.source.trim()) answers.set(index, await kernel.execute(cell.source, timeout));
      // A timer or a promise may fail after its cell has ended, so the earlier cells are looked at again.
      for (const [ran, { published }] of answers) {
        const error = published.find(({ type }) => type === "error")?.content as Failure | undefined;
        if (!error || tagsOf(notebook.cells[ran]).includes("raises-exception")) continue;
        const lines = error.traceback.flatMap((frame) => /^ +at line (\d+) of this cell/.exec(frame)?.[1] ?? []);
        where = place(notebook, ran, Number(lines.at(-1)) || undefined);
        throw new CheckError(`${error.ename}: ${error.evalue}`);
      }
      onCell();
    }
  }).catch((error: unknown) => {
    throw error instanceof CheckError ? new CheckError(`${where}: ${error.message}`) : error;
  });
  const outputs = collectOutputs(notebook.cells.map((_, i) => answers.get(i)?.published ?? []));
  let count = 0;
  const cells = notebook.cells.map((cell, i) =>
    isRunnable(cell) ? { ...cell, outputs: outputs[i], execution_count: cell.source.trim() ? ++count : null } : cell,
  );
  return { ...notebook, cells };
}

/** Executes each notebook on a fresh kernel, several at a time. The first failure stops them all. */
export async function executeAll(notebooks: readonly NotebookFile[], options: RunOptions): Promise<NotebookFile[]> {
  const timeout = checkNumber("timeout", checkPositive("timeout", options.timeout), 0, LONGEST_TIMEOUT);
  checkRunnable(notebooks);
  const total = notebooks.flatMap(({ cells }) => cells.filter(isRunnable)).length;
  let done = 0;
  const executed: NotebookFile[] = [];
  // The longest go first, so that no core is left idle while the last one runs.
  const queue = [...notebooks.entries()].sort(([, a], [, b]) => b.cells.length - a.cells.length).values();
  const lane = async (signal: AbortSignal): Promise<void> => {
    for (const [index, notebook] of queue) {
      const onCell = (): void => options.progress(++done, total, path.basename(notebook.file));
      executed[index] = await executeOne(notebook, timeout, signal, onCell);
    }
  };
  await together(options.signal, Array(Math.min(Math.max(os.availableParallelism(), 2), MOST_KERNELS)).fill(lane));
  return executed;
}
