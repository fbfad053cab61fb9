// The metadata of a cell as Jupytext writes it after a fence or in a region marker: `key=JSON` pairs or one object.
import { isRecord, type Metadata } from "./notebook";

/** The key under which Jupytext keeps options that it cannot read, so that they are not lost. */
const UNREADABLE = "incorrectly_encoded_metadata";
const BARE_KEY = /^[a-zA-Z_.][\w.]*$/;
const KEY = /^[\w.@/-]+$/;
const PYTHON_WORDS: Metadata = { True: true, False: false, None: null };

/** JSON or, as Jupytext also allows, a Python literal such as `['a', True]`. Undefined if it is neither. */
function parseValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const json = text.replace(
      /"(?:[^"\\]|\\.)*"|'((?:[^'\\]|\\.)*)'|True|False|None|,\s*(?=[\]}])/g,
      (token, quoted) => {
        if (quoted !== undefined) return `"${quoted.replace(/\\.|"/g, requote)}"`;
        return token.startsWith('"') ? token : (JSON.stringify(PYTHON_WORDS[token]) ?? "");
      },
    );
    return json === text ? undefined : parseValue(json);
  }
}

const requote = (piece: string): string => (piece === "\\'" ? "'" : piece === '"' ? '\\"' : piece);

/** Pairs are read from the right, since a value may itself hold spaces and equals signs. */
function parsePairs(options: string): Metadata {
  const text = options.trim();
  if (text === "") return {};
  const lastWord = text.slice(text.lastIndexOf(" ") + 1);
  if (BARE_KEY.test(lastWord)) return { [lastWord]: null, ...parsePairs(text.slice(0, -lastWord.length)) };
  for (let equals = text.lastIndexOf("="); equals > 0; equals = text.lastIndexOf("=", equals - 1)) {
    const left = text.slice(0, equals).trimEnd();
    const key = left.slice(left.lastIndexOf(" ") + 1);
    const value = KEY.test(key) ? parseValue(text.slice(equals + 1)) : undefined;
    if (value !== undefined) return { ...parsePairs(left.slice(0, -key.length)), [key]: value };
  }
  return { [UNREADABLE]: text };
}

/** Reads the options of a cell. In a region, words before them are its title. */
export function parseOptions(options: string, titled: boolean): Metadata {
  const text = options.trim();
  const isObject = /^[^=]*\{/.test(text);
  const lead = isObject
    ? text.slice(0, text.indexOf("{"))
    : text.replace(/\S*\s*=.*/, "").replace(/(^|\s)(\.\S*\s*)+$/, "");
  const title = titled && lead.trim() ? { title: lead.trim() } : {};
  if (!isObject) return { ...parsePairs(titled ? text.slice(lead.length) : text), ...title };
  const value = parseValue(text.slice(lead.length));
  return { ...(isRecord(value) ? value : { [UNREADABLE]: text.slice(lead.length) }), ...title };
}

/** JSON on one line, spaced as Python spaces it. `-->` is escaped, for it would end a region's marker. */
function formatValue(value: unknown): string {
  return JSON.stringify(value, null, 1).replace(/,\n */g, ", ").replace(/\n */g, "").replaceAll("-->", "--\\u003e");
}

/** Writes the options of a cell, with a space before them unless there are none. */
export function formatOptions(metadata: Metadata): string {
  const entries = Object.entries(metadata);
  if (entries.some(([key]) => !KEY.test(key))) return ` ${formatValue(metadata)}`;
  const format = ([key, value]: [string, unknown]): string => {
    if (key === UNREADABLE) return ` ${value}`;
    return value === null && /^\.[\w.]+$/.test(key) ? ` ${key}` : ` ${key}=${formatValue(value)}`;
  };
  return entries.map(format).join("");
}
