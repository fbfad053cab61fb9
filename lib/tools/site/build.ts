import path from "node:path";
import { InputError } from "../../numerics/errors";
import { BUNDLED_NOTEBOOKS } from "../package/location";
import { executeAll, type RunOptions } from "../kernel/execute";
import { runLedger } from "../ledger";
import { editedSide, withMarkdownEdits } from "../notebook/merge";
import { failOn, type NotebookFile } from "../notebook/notebook";
import { pageOf } from "./page-context";
import { findPairs, isBundled, type Pair, readSide } from "../notebook/pairs";
import { keepPictures } from "../notebook/pictures";
import { checkDestination, publish } from "./publish";
import { checkSite, FRONT_PAGE, renderSite, wantsClaims } from "./site";

/** The file that was named, or else the one with the latest edits. Markdown takes its attachments from its twin. */
function readLatest(pair: Pair): NotebookFile {
  const ipynb = readSide(pair, "ipynb");
  const md = pair.named === "ipynb" ? undefined : readSide(pair, "md");
  if (!md || !ipynb) return (md ?? ipynb)!;
  const side = pair.named ?? editedSide(md, ipynb);
  if (side === "both")
    failOn([`${pair.md} and ${pair.ipynb} have both changed; name the one to use, or settle it with \`sync\``]);
  return side === "ipynb" ? ipynb : withMarkdownEdits(md, ipynb);
}

/** The notebooks in the files and folders given. With none given: those here, in `notebooks`, or else the bundled ones. */
export function loadNotebooks(places: readonly string[]): NotebookFile[] {
  const pairs = findPairs(places);
  return (pairs.length > 0 ? pairs : findPairs([BUNDLED_NOTEBOOKS])).map(readLatest);
}

function checkPageNames(notebooks: readonly NotebookFile[]): void {
  const files = new Map<string, string>();
  for (const { file } of notebooks) {
    const page = pageOf(file).toLowerCase();
    if (files.has(page)) throw new InputError(`${files.get(page)} and ${file} would both become ${page}; rename one`);
    files.set(page, file);
  }
}

/** Executes notebooks and writes their book. It returns the page to open. If it fails, it has written nothing. */
export async function buildBook(
  places: readonly string[],
  options: RunOptions & { readonly out: string },
): Promise<{ page: string; warnings: readonly string[] }> {
  if (options.out === "") throw new InputError("--out must name a folder");
  const notebooks = loadNotebooks(places);
  checkPageNames(notebooks);
  checkDestination(options.out, [FRONT_PAGE, ...notebooks.map(({ file }) => pageOf(file))]);
  const executed = await executeAll(notebooks, options);
  const rows = wantsClaims(notebooks)
    ? await runLedger([], { executed, bundled: loadNotebooks([BUNDLED_NOTEBOOKS]) }, options)
    : [];
  const pictured = executed.map((notebook, i) => keepPictures(notebook, notebooks[i]));
  const site = renderSite(pictured, rows);
  // Our own book must be faultless. A user's is built anyway, and its faults are warnings.
  if (notebooks.every(({ file }) => isBundled(file))) {
    checkSite(site, notebooks.length === findPairs([BUNDLED_NOTEBOOKS]).length);
  }
  publish(options.out, site.files);
  const page = path.join(options.out, notebooks.length === 1 ? pageOf(notebooks[0].file) : FRONT_PAGE);
  return { page, warnings: [...site.problems, ...site.deadLinks] };
}
