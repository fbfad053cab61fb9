/** One output in several forms, keyed by MIME type. */
export type MimeBundle = Record<string, unknown>;

/** What runs a cell. A tslab kernel, or the worker of a page of the book, puts its own functions here. */
export const host = {
  /** Shows an output under the cell. */
  display: (data: MimeBundle): void => console.log(data["text/plain"] ?? data["text/markdown"]),
  /** The TypeScript source of a function of this package, or undefined for any other. */
  sourceOf: (() => undefined) as (fn: { readonly name: string }) => string | undefined,
};
