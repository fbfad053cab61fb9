// A reader's edits, as the browser keeps them between visits.

/** Where an edit belongs. It names its cell by the text, so it follows a cell that moves and fits none that changes. */
export interface Place {
  /** One of `cellNames`. */
  readonly cell: string;
  /** The position of that cell among the book's code cells, near which the edit is set aside if the cell is gone. */
  readonly at: number;
  /** Whether the edit is a new cell below that one. */
  readonly added: boolean;
}

export interface Edit extends Place {
  readonly source: string;
}

/** A name for each of the book's cells. Those with the same text are told apart by their order and their number. */
export function cellNames(sources: readonly string[]): string[] {
  const count = (source: string, end?: number): number => sources.slice(0, end).filter((one) => one === source).length;
  return sources.map((source, i) => `${count(source, i + 1)}/${count(source)} ${source}`);
}

/** The `key` holds the version of the format, so that no version reads or overwrites what another has stored. */
export function loadEdits(key: string): Edit[] {
  try {
    const edits: Edit[] = JSON.parse(localStorage.getItem(key) ?? "[]");
    return edits.filter((edit) => typeof edit?.source === "string" && Number.isInteger(edit.at) && edit.at >= 0);
  } catch {
    return [];
  }
}

/** Returns whether the browser has kept them. */
export function saveEdits(key: string, edits: readonly Edit[]): boolean {
  try {
    if (edits.length > 0) localStorage.setItem(key, JSON.stringify(edits));
    else localStorage.removeItem(key);
    return true;
  } catch {
    return false;
  }
}
