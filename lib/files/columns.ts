import { checkInteger, InputError } from "../numerics/errors";
import { quote } from "./source";

export const ROLES = ["online", "offline", "probability", "weight", "count"] as const;
export type Role = (typeof ROLES)[number];

/** Where a table has each role: under a heading, or at a position counted from 1. */
export type Columns = { readonly [role in Role]?: string | number };

/** The words for each role. */
export const ALIASES: ReadonlyMap<string, Role> = new Map([
  ...ROLES.map((role) => [role, role] as const),
  ...["p", "prob", "probabilities"].map((alias) => [alias, "probability"] as const),
  ...["w", "weights"].map((alias) => [alias, "weight"] as const),
  ["counts", "count"],
]);

/** A heading in lower case, without quotes, and without the # that NumPy puts before a header. */
export function tidy(heading: string): string {
  return heading.replace(/^[\s"'#%]+|[\s"']+$/g, "").toLowerCase();
}

/** Checks a user's columns. In a text such as "online=user,offline=2", a role without = is at its place in the list. */
export function parseColumns(given: Columns | string): Columns {
  const columns: Partial<Record<Role, string | number>> = {};
  const item = (text: string, i: number): [string, string] => [
    text.split("=")[0],
    /=(.*)/.exec(text)?.[1] ?? `${i + 1}`,
  ];
  for (const [word, place] of typeof given === "string" ? given.split(",").map(item) : Object.entries(given ?? {})) {
    if (/^\s*[-_]?\s*$/.test(word) || place === undefined) continue;
    const role = ALIASES.get(tidy(word));
    if (!role) throw new InputError(`columns has the role ${quote(word)}: expected ${ROLES.join(", ")}, or _ to skip`);
    if (role in columns) throw new InputError(`columns has the role ${role} twice`);
    const isHeading = typeof place === "string" && /[^\s\d]/.test(place);
    columns[role] = isHeading ? tidy(place) : checkInteger(`the position of ${role} in columns`, Number(place), 1);
  }
  if (columns.online && columns.offline) return columns;
  throw new InputError("columns must name both online and offline, as in online=user,offline=2");
}

/** The position of each role from 0, or −1. */
export type Places = Readonly<Record<Role, number>>;
export const FIRST_TWO: Places = { online: 0, offline: 1, probability: -1, weight: -1, count: -1 };

/** The flag that gives these places: by heading, where a shell would leave that as it is. */
export function columnsFlag(at: Places, headings: readonly string[] = []): string {
  const isPlain = (heading = ""): boolean =>
    /^[a-z]\w*$/i.test(heading) && headings.filter((other) => tidy(other) === tidy(heading)).length === 1;
  const item = (role: Role): string => `${role}=${isPlain(headings[at[role]]) ? headings[at[role]] : at[role] + 1}`;
  return `--columns ${ROLES.filter((role) => at[role] >= 0).map(item)}`;
}

/** The flags that read a file with these places, among whose values are `values`. `p` is the user's. */
export function remedy(
  at: Places,
  headings: readonly string[],
  values: readonly number[],
  p?: number,
  more = "",
): string {
  const plain = `${columnsFlag({ ...at, probability: -1 }, headings)}${more} --p ${p ?? 0.1}`;
  if (at.probability < 0) return `read it with ${plain}`;
  const ignore = `ignore the values with ${plain}`;
  if (!values.every((value) => value >= 0)) return ignore;
  const divide = values.some((value) => value > 1) ? " --divide-by max" : "";
  const use = `make the values probabilities with ${columnsFlag(at, headings)}${more}${divide}`;
  return p === undefined ? `${use}, or ${ignore}` : `${ignore}, or ${use} in place of --p`;
}
