// The code cells of a page: their order, their edits, and which of them have run.
import { type Cell, tagsOf } from "../../notebook/notebook";
import type { PageContext } from "../../site/page-context";
import type { Ending } from "../protocol";
import { LiveCell } from "./cell";
import { element } from "./dom";
import { cellNames, type Edit, type Place } from "./edits";
import { Runner } from "./runner";

const SKIP = "skip-execution";
const SET_ASIDE = "The book has changed the cell at which you wrote this. It is kept, but runs only if you run it.";

/** What the notebook tells the rest of the page. */
export interface Listener {
  changed(): void;
  status(text: string, running: boolean): void;
}

export class LiveNotebook {
  private readonly book: readonly LiveCell[];
  private readonly runner = new Runner();
  cells: LiveCell[];
  /** The edits from before the last reset or removal, until the reader writes again. */
  undo?: readonly Edit[];
  /** How many cells from the top the worker has run, in order and as they stand. */
  private ran = 0;
  /** The runs that the reader has asked for. The first is under way. */
  private queue: (LiveCell | undefined)[] = [];

  constructor(
    readonly page: PageContext,
    private readonly listener: Listener,
  ) {
    const boxes = [...document.querySelectorAll<HTMLElement>("[data-cell]")];
    const stored = boxes.map(({ dataset }) => page.notebook.cells[Number(dataset.cell)]);
    const isCurrent = (box: Element, i: number): boolean =>
      box.querySelector("code")!.textContent === stored[i]?.source.trimEnd();
    if (!boxes.every(isCurrent)) throw new Error("the book has been rebuilt, so reload this page");
    this.book = cellNames(stored.map(({ source }) => source)).map(
      (cell, at) => new LiveCell(this, boxes[at], { cell, at, added: false }, tagsOf(stored[at]), stored[at].source),
    );
    this.cells = [...this.book];
  }

  get edits(): Edit[] {
    return this.cells.filter(({ edited }) => edited).map(({ place, source }) => ({ ...place, source }));
  }

  /** Makes the page the book's, with these edits. One whose cell is not in the book is set aside, and never applied. */
  apply(edits: readonly Edit[], undo?: readonly Edit[]): void {
    this.stop();
    this.listener.status("", false);
    for (const cell of this.cells) cell.close();
    this.cells = [...this.book];
    // Each new cell goes right below the book's, so the last comes first.
    for (const { source, ...place } of [...edits].reverse()) {
      const own = this.book.find((cell) => cell.place.cell === place.cell);
      const near = own ?? this.book[Math.min(place.at, this.book.length - 1)];
      (own && !place.added ? own : this.insert(near, place, !own)).write(source);
    }
    this.undo = undo;
    this.listener.changed();
  }

  /** The notebook's cells with the edits in them. Only a run gives it outputs. */
  editedCells(): Cell[] {
    const blank = { cell_type: "code", outputs: [], execution_count: null } as const;
    const cells = this.page.notebook.cells.map((cell) => [cell]);
    let index = 0;
    for (const { box, source, tags, book } of this.cells) {
      if (book === undefined) cells[index].push({ ...blank, source, metadata: { tags } });
      else cells[(index = Number(box.dataset.cell))] = [{ ...cells[index][0], ...blank, source }];
    }
    return cells.flat();
  }

  above(cell: LiveCell): string {
    const cells = this.cells.slice(0, this.cells.indexOf(cell));
    return cells.map(({ source }) => source).join("\n");
  }

  changed(cell: LiveCell): void {
    this.undo = undefined;
    if (this.queue.length === 0) this.listener.status("", false);
    if (cell.tags.includes(SKIP)) cell.stale = true;
    else this.outdate(this.cells.indexOf(cell));
    this.listener.changed();
  }

  addBelow(cell: LiveCell): void {
    const anchor = this.cells.slice(0, this.cells.indexOf(cell) + 1).filter((one) => this.book.includes(one));
    this.insert(cell, { ...anchor.at(-1)!.place, added: true }, false)
      .open()
      .focus();
    this.listener.changed();
  }

  reset(cell: LiveCell): void {
    const [position, before] = [this.cells.indexOf(cell), this.edits];
    if (this.queue.length > 0) this.stop();
    if (cell.book === undefined) {
      this.outdate(position);
      this.cells.splice(position, 1)[0].close();
      this.cells[position - 1].open().focus();
    } else {
      cell.write(cell.book);
      cell.outputs.restore();
      cell.stale = this.cells.slice(0, position).some(({ edited }) => edited);
    }
    for (const other of this.edits.length === 0 ? this.cells : []) {
      other.outputs.restore();
      other.stale = false;
    }
    this.undo = before;
    this.listener.changed();
  }

  /** Runs a cell after those above it that have yet to run or, given none, all from the top. */
  async run(target?: LiveCell): Promise<void> {
    const { queue } = this;
    if (queue.push(target) > 1) return;
    for (; queue.length > 0; queue.shift()) {
      const outcome = await this.runThrough(queue[0]);
      if (queue !== this.queue) return;
      this.listener.status(outcome, queue.length > 1);
      this.listener.changed();
    }
  }

  stop(): void {
    if (this.queue.splice(0).length > 0) {
      this.outdate(this.ran);
      this.listener.status("Stopped. The next run starts from the top.", false);
    }
    this.queue = [];
    this.ran = 0;
    this.runner.stop();
  }

  private async runThrough(target: LiveCell | undefined): Promise<string> {
    const end = target ? this.cells.indexOf(target) + 1 : this.cells.length;
    this.outdate(end);
    this.ran = target ? Math.min(this.ran, end - 1) : 0;
    for (const cell of this.cells.slice(this.ran, end)) {
      if (cell !== this.cells[this.ran]) return "The run ended, for a cell was edited meanwhile.";
      const position = this.ran++;
      if (cell !== target && cell.tags.includes(SKIP)) continue;
      this.listener.status(`Running cell ${position + 1} of ${this.cells.length}…`, true);
      const ending = await this.runOne(cell, position);
      if (ending === "stopped") return "";
      if (ending !== "failed" || cell.tags.includes("raises-exception")) continue;
      this.outdate(position + 1);
      cell.open();
      cell.box.querySelector(".outputs > :last-child")?.scrollIntoView({ block: "nearest" });
      return cell === target ? "The cell failed." : `Cell ${position + 1} failed, so those below it have not run.`;
    }
    return end < this.cells.length ? "Done. The cells below wait for Run all." : "Done.";
  }

  private async runOne(cell: LiveCell, position: number): Promise<Ending> {
    cell.stale = false;
    // The cell's equations are numbered on from those above it in the book.
    this.page.equations.count = Number(cell.box.dataset.equations ?? this.page.equations.count);
    cell.outputs.begin(this.cells.slice(0, position + 1).some(({ edited }) => edited));
    cell.box.setAttribute("aria-busy", "true");
    const ending = await this.runner.run(cell.source, position, (output, id) => cell.outputs.add(output, id));
    cell.box.removeAttribute("aria-busy");
    if (ending !== "stopped") cell.outputs.paint();
    return ending;
  }

  /** The cells from `position` on must run again, and until then their outputs are stale. */
  private outdate(position: number): void {
    this.ran = Math.min(this.ran, position);
    for (const cell of this.cells.slice(position)) cell.stale = !cell.tags.includes(SKIP);
  }

  private insert(above: LiveCell, place: Place, setAside: boolean): LiveCell {
    const label = element("p", "label", setAside ? SET_ASIDE : "Your cell");
    const box = element("div", "runnable own", label, element("div", "code"), element("div", "outputs"));
    const [cell, position] = [new LiveCell(this, box, place, setAside ? [SKIP] : []), this.cells.indexOf(above) + 1];
    above.box.after(box);
    this.cells.splice(position, 0, cell);
    this.ran = Math.min(this.ran, position);
    return cell;
  }
}
