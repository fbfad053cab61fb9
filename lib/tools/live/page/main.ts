// The entry point of the editor. It sets up the notebook of the page, and the bar below it.
import { formatIpynb, parseIpynb } from "../../notebook/ipynb";
import type { NotebookFile } from "../../notebook/notebook";
import { PageContext } from "../../site/page-context";
import { addressOf, button, element, shared } from "./dom";
import { loadEdits, saveEdits } from "./edits";
import { LiveNotebook } from "./notebook";

/** The page as the build knew it, as far as an output can tell: its neighbours, and the macros of its prose. */
function contextOf(notebook: NotebookFile): PageContext {
  const stems = Object.keys(shared.figureIds).map((page) => `/${page.replace(/\.html$/, "")}`);
  const page = new PageContext(notebook, new Set(stems));
  for (const { cell_type, source } of notebook.cells) {
    if (cell_type === "markdown" && /\\(\w*command|\w?def|let|DeclareMathOperator)\b/.test(source)) page.prose(source);
  }
  return page;
}

/** `link` downloads the book's notebook, and `key` names the stored edits. Returns what opens the editor of a cell. */
function startEditing(link: HTMLAnchorElement, key: string): (box: Element) => void {
  const file = decodeURIComponent(link.pathname.split("/").pop()!);
  const ipynb = parseIpynb(shared.downloads[link.getAttribute("href")!], `/${file}`);
  const { title } = document;
  const [notice, status] = [element("strong", "edited"), element("span", "status")];
  notice.role = status.role = "status";
  let isEdited = false;
  let following = false;

  const notebook = new LiveNotebook(contextOf(ipynb), {
    status(text, running) {
      status.textContent = text;
      document.body.classList.toggle("running", running);
    },
    changed() {
      const { edits } = notebook;
      const lost = !following && !saveEdits(key, edits) ? " This browser cannot keep the edits: download them." : "";
      isEdited = edits.length > 0 || notebook.cells.some(({ outputs }) => outputs.edited);
      const text = isEdited ? `Edited: these are not the book's results.${lost}` : "";
      if (notice.textContent !== text) notice.textContent = text;
      document.title = isEdited ? `Edited · ${title}` : title;
      undo.hidden = !notebook.undo?.length;
    },
  });
  const undo = button("Undo", () => notebook.apply(notebook.undo!));
  const download = (event: Event): void => {
    if (!isEdited) return;
    event.preventDefault();
    const href = addressOf(formatIpynb({ ...ipynb, cells: notebook.editedCells() }));
    Object.assign(element("a", ""), { href, download: file.replace(/\.ipynb$/, "-edited.ipynb") }).click();
  };
  /** Takes up what is stored, by an earlier visit or by another tab, and does not write it back. */
  const follow = (): void => {
    following = true;
    notebook.apply(loadEdits(key));
    following = false;
  };

  const buttons = [
    button("Stop", () => notebook.stop(), "halt"),
    button("Run all", () => notebook.run(), "primary"),
    button("Reset page", () => notebook.apply([], notebook.edits)),
    button("Download .ipynb", () => link.click()),
  ];
  const bar = element(
    "section",
    "run-bar",
    element("p", "", notice, status, undo),
    element("div", "buttons", ...buttons),
  );
  bar.ariaLabel = "Running this page";
  document.querySelector("main")!.before(bar);
  link.addEventListener("click", download, { capture: true });
  addEventListener("storage", (event) => event.key === key && follow());
  follow();
  return (box) =>
    notebook.cells
      .find((cell) => cell.box === box)!
      .open()
      .focus();
}

shared.startEditing = startEditing;
