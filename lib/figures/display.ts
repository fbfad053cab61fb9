/** One output in several forms, keyed by MIME type. */
export type MimeBundle = Record<string, unknown>;

/** What runs a cell: a tslab kernel, or the worker of a page of the book. */
export interface Host {
  /** Shows an output under the cell. */
  display(data: MimeBundle): void;
  /** The TypeScript source of a function of this package, or undefined for any other. */
  sourceOf(fn: { readonly name: string }): string | undefined;
}

/** The host in charge. Until one takes its place, outputs are printed as plain text. */
export const host: Host = { display: printPlain, sourceOf: () => undefined };

export function printPlain(data: MimeBundle): void {
  console.log(data["text/plain"] ?? data["text/markdown"]);
}

/** Hands an output to the host. */
export function display(data: MimeBundle): void {
  host.display(data);
}
