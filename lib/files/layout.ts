import { ALIASES, columnsFlag, FIRST_TWO, remedy, ROLES, tidy, type Columns, type Places, type Role } from "./columns";
import type { Table } from "./csv-header";
import { writtenNumber } from "./numbers";
import { isNumber } from "./sample";
import { quote, type Source } from "./source";

function placesBy(place: (role: Role) => number): Places {
  return Object.fromEntries(ROLES.map((role) => [role, place(role)])) as Places;
}

/** The flags that read a table with these places, to judge by its first rows and by one more value. */
export function tableRemedy({ headings, rows }: Table, at: Places, p?: number, value = 0): string {
  const values = rows.map((row) => writtenNumber(row[at.probability] ?? ""));
  const repeats = new Set(rows.map((row) => `${row[at.online]}\n${row[at.offline]}`)).size < rows.length;
  return remedy(at, headings, [value, ...values], p, repeats ? " --merge-repeats" : "");
}

/** Where the vertices and a value most likely are. */
function likelyPlaces({ headings, rows, delimiter, header, keys }: Table): Places {
  const names = headings.map(tidy);
  // pandas numbers its rows from 0, in a first column without a name.
  const isCounted = rows.every((row, i) => row[0] === `${i}` && /^[^.]+$/.test(row[2] ?? ""));
  const named = names.findIndex((name) => !/^(unnamed: 0.*)?$/.test(name));
  const first = header ? Math.min(named, names.length - 2) : Number(isCounted && !keys && delimiter === ",");
  const ends = [/^(online|source)$/, /^(offline|target)$/].map((end) => names.findIndex((name) => end.test(name)));
  const [online, offline] = ends.includes(-1) ? [first, first + (/^-[->]$/.test(rows[0]?.[1]) ? 2 : 1)] : ends;
  const isValue = (name: string, i: number): boolean => {
    const filled = rows.map((row) => row[i]).filter(Boolean);
    return i > Math.max(online, offline) && !/time|date|id$/.test(name) && filled.length > 0 && filled.every(isNumber);
  };
  const values = [
    names.findIndex((name) => ALIASES.get(name) === "probability"),
    names.findIndex((name) => /^(weight|rating|score|value)$/.test(name)),
    names.findIndex(isValue),
  ];
  return { ...FIRST_TWO, online, offline, probability: values.find((i) => i >= 0) ?? -1 };
}

/** The places in a table that is not in our words, if they can hardly be others. */
function evidentPlaces(source: Source, table: Table, p?: number): Places {
  const { headings, header, keys, top, delimiter, rows } = table;
  const [names, likely] = [headings.map(tidy), likelyPlaces(table)];
  const { online, offline, probability } = likely;
  const value = names[probability];
  const fits = offline === online + 1 && names.length === offline + (value === "" || ALIASES.has(value) ? 2 : 1);
  const isSure = header ? header === "stated" || names[0] === "" : online === 0;
  const seconds = rows.map((row) => writtenNumber(row[offline] ?? ""));
  if (seconds.every((x) => x >= 0 && x <= 1) && !seconds.every(Number.isInteger)) {
    const remedy = `write one edge in each row, or a matrix as Matrix Market. If they are names, ${tableRemedy(table, likely, p)}`;
    source.fail(`column ${offline + 1} holds probabilities where the offline vertices should be: ${remedy}`);
  }
  if (!keys && !(names[online] === "source" && names[offline] === "target") && !(isSure && fits)) {
    const doubt = delimiter === " " && probability < 0 ? "; but if a name holds blanks, part the fields by tabs" : "";
    const otherwise = header === "guessed" ? "; if this line is an edge, use --no-header" : doubt;
    const cause = `expected a header with the columns online and offline, found ${quote(top)}`;
    source.fail(
      `${cause}: ${names.length < 2 ? "--columns finds other headings" : tableRemedy(table, likely, p) + otherwise}`,
    );
  }
  // The weight of an edge, or a number under no heading, is a probability only if the user gives none.
  const isUsed = ALIASES.get(value) === "probability" || (p === undefined && (value === "" || value === "weight"));
  const at = isUsed ? likely : { ...likely, probability: -1 };
  if (header || isUsed) source.note(`read as with ${columnsFlag(at, headings)}`);
  return at;
}

/** Whether a becomes b by at most one letter added, dropped or changed, or one swap of neighbours. */
function isOneSlipFrom(a: string, b: string): boolean {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  const [x, y] = [a.slice(i), b.slice(i)];
  return x.slice(1) === y.slice(1) || x.slice(1) === y || x === y.slice(1) || x[1] + x[0] + x.slice(2) === y;
}

/** The places under a header in our own words. */
function ownPlaces(source: Source, table: Table, p?: number): Places {
  const roles = table.headings.map((heading) => ALIASES.get(tidy(heading)));
  const at = placesBy((role) => roles.indexOf(role));
  if (at.online < 0 || at.offline < 0) source.fail("the header's quotes hide the columns online and offline");
  table.headings.forEach((heading, i) => {
    const role = roles[i];
    if (role && at[role] < i) source.fail(`the header has the column ${role} twice: ${tableRemedy(table, at, p)}`);
    const words = role ? [] : tidy(heading).split(/[^a-z]+/);
    const meant = ROLES.find((known) => at[known] < 0 && words.some((word) => isOneSlipFrom(word, known)));
    if (!meant) return;
    const flags = tableRemedy(table, { ...at, [meant]: i }, p);
    source.fail(`the column ${quote(heading)} is unknown: call it ${meant}, or something unlike that, or ${flags}`);
  });
  return at;
}

/** The places that the user gives. */
function givenPlaces(source: Source, { headings, header, top }: Table, columns: Columns): Places {
  const names = headings.map(tidy);
  if (header === "guessed") source.note(`took ${quote(top)} for a header: if it is an edge, use --no-header`);
  const at = placesBy((role) => {
    const place = columns[role] ?? 0;
    if (typeof place === "number" && place <= names.length) return place - 1;
    if (names.filter((name) => name === place).length === 1) return names.indexOf(`${place}`);
    return source.fail(`--columns names the column ${place}, which ${quote(top)} lacks or has twice`);
  });
  const places = Object.values(at).filter((i) => i >= 0);
  return new Set(places).size === places.length ? at : source.fail("--columns gives one column two roles");
}

/** Decides which column has which role, and notes those that have none. */
export function placesOf(source: Source, table: Table, columns?: Columns, p?: number): Places {
  const decide = table.header === "found" ? ownPlaces : evidentPlaces;
  const at = columns ? givenPlaces(source, table, columns) : decide(source, table, p);
  table.headings.forEach((heading, i) => {
    if (Object.values(at).includes(i)) return;
    if (heading) source.note(`ignored the column ${quote(heading)}`);
    else if (i === 0) source.note("ignored the first column, which has no name");
    else if (!table.header) source.note(`ignored column ${i + 1}`);
  });
  return at;
}
