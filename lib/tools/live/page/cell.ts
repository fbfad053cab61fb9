import type { EditorView } from "@codemirror/view";
import { button, element } from "./dom";
import { createEditor } from "./editor";
import type { Place } from "./edits";
import type { LiveNotebook } from "./notebook";
import { Outputs } from "./outputs";

/** A code cell in the page: one of the book's, whose text there is `book`, or else one of the reader's. */
export class LiveCell {
  source: string;
  readonly outputs: Outputs;
  private editor?: { view: EditorView; frame: HTMLElement };
  private readonly code: Element;
  private readonly staleNote = element("p", "stale-note", "Stale: run this cell, or Run all");

  constructor(
    readonly notebook: LiveNotebook,
    readonly box: HTMLElement,
    readonly place: Place,
    readonly tags: readonly string[],
    readonly book?: string,
  ) {
    this.source = book ?? "";
    this.code = box.querySelector(".code")!;
    this.outputs = new Outputs(box.querySelector(".outputs")!, notebook.page);
  }

  get edited(): boolean {
    return this.source !== this.book;
  }

  set stale(stale: boolean) {
    if (stale) this.box.querySelector(".outputs")!.before(this.staleNote);
    else this.staleNote.remove();
  }

  /** Unfolds the cell, and puts an editor in place of its code. */
  open(): EditorView {
    const { notebook } = this;
    this.box.querySelector(":scope > details")?.setAttribute("open", "");
    if (this.editor) return this.editor.view;
    const view = createEditor(this);
    const buttons = [
      button("Run", () => notebook.run(this), "primary"),
      button("Stop", () => (notebook.stop(), view.focus()), "halt"),
      element("span", "hint", "Shift-Enter runs the cell"),
      button(this.book === undefined ? "Remove" : "Reset", () => notebook.reset(this)),
      button("Add a cell", () => notebook.addBelow(this)),
    ];
    this.editor = { view, frame: element("div", "editor", view.dom, element("div", "buttons", ...buttons)) };
    this.code.replaceWith(this.editor.frame);
    return view;
  }

  /** Takes up the text of the editor. */
  edit(source: string): void {
    this.source = source;
    this.notebook.changed(this);
  }

  /** Replaces the text as the reader would, so that it can be undone. */
  write(source: string): void {
    const view = this.open();
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: source } });
  }

  /** Leaves the cell as the book has it. */
  close(): void {
    this.editor?.frame.replaceWith(this.code);
    this.editor?.view.destroy();
    this.editor = undefined;
    this.source = this.book ?? "";
    this.stale = false;
    this.outputs.restore();
    if (this.book === undefined) this.box.remove();
  }
}
