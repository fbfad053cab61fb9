// CodeMirror, set up for a cell.
import * as complete from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { javascript, javascriptLanguage, scopeCompletionSource } from "@codemirror/lang-javascript";
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { EditorView, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { LibraryName } from "../protocol";
import type { LiveCell } from "./cell";
import { element } from "./dom";

declare const LIBRARY: readonly LibraryName[];

/** The classes of the book's own highlighting. */
const COLOURS = HighlightStyle.define([
  { tag: tags.comment, class: "hljs-comment" },
  { tag: tags.keyword, class: "hljs-keyword" },
  { tag: [tags.string, tags.regexp], class: "hljs-string" },
  { tag: [tags.number, tags.bool, tags.null], class: "hljs-number" },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName), tags.typeName], class: "hljs-title" },
]);
const NO_NAMES = ["String", "TemplateString", "LineComment", "BlockComment", "VariableDefinition", "PropertyName", "."];

function documentation({ signature, doc }: LibraryName): HTMLElement {
  const words = doc.split("`").map((piece, i) => (i % 2 ? element("code", "", piece) : piece));
  return element("div", "documentation", element("p", "", ...words), element("pre", "", signature));
}

/** The names that `source` imports or declares at its left margin. */
function namesIn(source: string): Set<string> {
  const lists = source.matchAll(
    /^(?:import|const|let|var|class|(?:async )?function) (\{[^}]*|\[[^\]]*|[\p{L}\w$]+)/gmu,
  );
  return new Set([...lists].flatMap(([, list]) => list.match(/[\p{L}\w$]+/gu) ?? []));
}

/** Offers the names of the cells above, and those of the library, each with its import if it has none yet. */
function completions(context: complete.CompletionContext, sourceAbove: string): ReturnType<complete.CompletionSource> {
  const above = namesIn(sourceAbove);
  const known = namesIn(`${sourceAbove}\n${context.state.doc}`);
  const inImport = /\bimport\s*\{[^}]*$/.test(context.state.sliceDoc(0, context.pos));
  const library = LIBRARY.map((entry): complete.Completion => {
    const { name, module } = entry;
    const withImport = (view: EditorView, _: unknown, from: number, to: number): void => {
      view.dispatch(complete.insertCompletionText(view.state, name, from, to));
      view.dispatch({ changes: { from: 0, insert: `import { ${name} } from "${module}";\n` } });
    };
    above.delete(name);
    return { label: name, info: () => documentation(entry), apply: inImport || known.has(name) ? name : withImport };
  });
  return complete.completeFromList([...library, ...above])(context);
}

const documentationOnHover = hoverTooltip(({ state }, at) => {
  const word = state.wordAt(at);
  const entry = word && LIBRARY.find(({ name }) => name === state.sliceDoc(word.from, word.to));
  return entry ? { pos: word.from, end: word.to, create: () => ({ dom: documentation(entry) }) } : null;
});

/** Tab is left to the browser, unless it picks a completion, so the keyboard can always leave. */
export function createEditor(cell: LiveCell): EditorView {
  const sources = [
    complete.ifNotIn(NO_NAMES, (context) => completions(context, cell.notebook.above(cell))),
    scopeCompletionSource({ Math, Number, Array, Object, JSON, console }),
  ];
  const keys = [
    {
      key: "Shift-Enter",
      run: (view: EditorView) => (complete.closeCompletion(view), void cell.notebook.run(cell), true),
    },
    { key: "Tab", run: complete.acceptCompletion },
  ];
  const extensions = [
    keymap.of([...keys, ...complete.closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
    javascript({ typescript: true }),
    sources.map((autocomplete) => javascriptLanguage.data.of({ autocomplete })),
    complete.autocompletion({ icons: false }),
    complete.closeBrackets(),
    documentationOnHover,
    syntaxHighlighting(COLOURS),
    bracketMatching(),
    indentOnInput(),
    lineNumbers(),
    history(),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "The code of this cell" }),
    EditorView.updateListener.of(({ docChanged, state }) => docChanged && cell.edit(String(state.doc))),
  ];
  return new EditorView({ doc: cell.source, extensions });
}
