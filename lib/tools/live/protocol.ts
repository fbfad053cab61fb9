// What passes between the page, its worker, and the bundler that makes both.

/** Runs a cell, which sees the names that the cells at earlier positions declared; or answers a wish for HiGHS. */
export type Request = { readonly source: string; readonly position: number } | { readonly wasm: string | undefined };

/** How a cell ended. One that needs Node is at no fault, so the cells below it still run. */
export type Ending = "done" | "failed" | "needs Node" | "stopped";

/** An output as JSON, which with an `id` takes the place of any earlier one; the end of a cell; or a wish for HiGHS. */
export type Report = { readonly output: string; readonly id?: string } | { readonly ending: Ending } | "wasm";

/** An export of the library, for the editor. `signature` is its declaration, and `doc` the text of its comment. */
export interface LibraryName {
  readonly name: string;
  readonly module: string;
  readonly signature: string;
  readonly doc: string;
}
