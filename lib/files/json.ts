import { InputError } from "../numerics/errors";
import { numberedNames, type Instance } from "../model/instance";
import { checkWeight, type EdgeList } from "./edge-list";
import { JsonCursor } from "./json-cursor";
import { MAX_EDGES, MAX_VERTICES, overLimit } from "../model/limits";
import { NameTable } from "./names";
import { quote, type Source } from "./source";

export const INSTANCE_FORMAT = "stochastic-rewards/instance";
export const INSTANCE_VERSION = 1;

const STAMP = ["format", "version"] as const;
const KEYS = [...STAMP, "offline", "weights", "arrivals"] as const;
const ARRIVAL_KEYS = ["name", "count", "p", "sees"] as const;

/** A refusal of the format or the version, which goes before any other. */
class StampError extends InputError {}

/** Reads the JSON form of an InstanceSpec, whose keys may come in any order. */
export function readJson(source: Source, edges: EdgeList): Instance {
  if (edges.settings.columns) source.fail("--columns is for a table or a matrix, and this is JSON");
  const json = new JsonCursor(source);
  const [online, offline] = [new NameTable(source, "online"), new NameTable(source, "offline")];
  /** Neighbours given by name. Until the end, the i-th of them goes by the number MAX_VERTICES + i. */
  const mentioned = new NameTable(source, "offline");
  const counts: number[] = [];
  let weights = undefined as { values: number[]; line: number } | undefined;
  let stamps = 0;
  const readWeight = (): number => checkWeight(source, json.number("a weight"));
  const readProbability = (): number => edges.chance(json.number("a probability"));

  let offlineNames: string[] = [];
  const keys = stampFirst(() =>
    json.object("an object", KEYS, (key) => {
      if (key === "offline") offlineNames = readOffline();
      else if (key === "weights") weights = { line: source.itemLine, values: readList(key, MAX_VERTICES, readWeight) };
      else if (key === "arrivals") json.list("a list of arrivals", readArrival);
      else readStamp(key);
    }),
  );
  const missing = KEYS.find((key) => key !== "weights" && !keys.includes(key));
  if (missing) source.fail(`the key "${missing}" is missing`);
  if (json.peek() !== "") json.expected("the end of the file");
  const { length } = offlineNames;
  const { values, line } = weights ?? { values: new Float64Array(length).fill(1) };
  if (values.length !== length) source.fail(`${values.length} weights are given for ${length} offline vertices`, line);
  resolveNeighbours(offlineNames);
  const numbers = { weights: new Float64Array(values), counts: new Float64Array(counts) };
  return edges.toInstance({ offlineNames, onlineNames: online.names, ...numbers });

  /** If `read` refuses a file whose format or version is still to come, and that is not ours, says that instead. */
  function stampFirst<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      try {
        for (let key; !(error instanceof StampError) && stamps < 2 && (key = json.seek(STAMP));) {
          readStamp(key);
        }
      } catch (later) {
        if (later instanceof StampError) throw later;
      }
      throw error;
    }
  }

  function readStamp(key: string): void {
    const refuse = (cause: string): never => {
      throw new StampError(source.locate(cause));
    };
    stamps++;
    if (key === "format") {
      const format = json.string("the format, as a string");
      if (format !== INSTANCE_FORMAT) refuse(`the format must be "${INSTANCE_FORMAT}", got ${quote(format)}`);
      return;
    }
    const version = json.number("the version, as a number");
    if (version > INSTANCE_VERSION) refuse(`version ${version} is newer than ${INSTANCE_VERSION}: upgrade to read it`);
    if (version !== INSTANCE_VERSION) refuse(`the version must be ${INSTANCE_VERSION}, got ${version}`);
  }

  function whole(what: string, low: number): number {
    const value = json.number(what);
    if (Number.isSafeInteger(value) && value >= low) return value;
    return source.fail(`${what} must be a whole number from ${low} up, got ${value}`);
  }

  function declare(table: NameTable, name: string): void {
    const known = table.names.length;
    if (table.number(name) < known) source.fail(`two vertices are called ${quote(name)}`);
  }

  function readOffline(): string[] {
    if (json.peek() === "[") {
      json.list("a list", () => declare(offline, json.string("the name of an offline vertex, as a string")));
      return offline.names;
    }
    const count = whole("the number of offline vertices", 0);
    if (count > MAX_VERTICES) source.fail(overLimit(count, "offline vertices", MAX_VERTICES));
    return numberedNames("u", count);
  }

  function readList(what: string, limit: number, value: () => number): number[] {
    const values: number[] = [];
    json.list(`a list of ${what}`, () => {
      if (values.push(value()) > limit) source.fail(overLimit(values.length, what, limit));
    });
    return values;
  }

  function readNeighbour(): number {
    if (json.peek() === '"') return MAX_VERTICES + mentioned.number(json.string("a name"));
    const index = whole("the index of a neighbour", 0);
    return index < MAX_VERTICES ? index : source.fail(`no offline vertex has the index ${index}`);
  }

  function readArrival(): void {
    const v = counts.push(1) - 1;
    const lines: number[] = [];
    let sees = undefined as number[] | undefined;
    let p = NaN as number | number[];
    const keys = json.object("an arrival, as an object", ARRIVAL_KEYS, (key) => {
      if (key === "name") declare(online, json.string("the name, as a string"));
      else if (key === "count") counts[v] = whole("the count", 1);
      else if (key === "p" && json.peek() !== "[") p = readProbability();
      else if (key === "p") p = readList("probabilities", MAX_EDGES, readProbability);
      else {
        sees = readList("neighbours", MAX_EDGES, () => {
          const neighbour = readNeighbour();
          lines.push(source.itemLine);
          return neighbour;
        });
      }
    });
    if (!keys.includes("name")) declare(online, `v${v + 1}`);
    if (!sees) return source.fail('this arrival has no key "sees"');
    if (Array.isArray(p) && p.length !== sees.length) {
      source.fail(`${p.length} probabilities are given for ${sees.length} neighbours`);
    }
    for (let i = 0; i < sees.length; i++) edges.add(v, sees[i], Array.isArray(p) ? p[i] : p, lines[i]);
  }

  function resolveNeighbours(offlineNames: readonly string[]): void {
    const { length } = offlineNames;
    if (mentioned.names.length > 0 && offline.names.length === 0) offlineNames.forEach((name) => offline.number(name));
    const byName = Uint32Array.from(mentioned.names, (name) => offline.number(name));
    edges.renumber((given, line) => {
      const u = given < MAX_VERTICES ? given : byName[given - MAX_VERTICES];
      if (u < length) return u;
      if (given < MAX_VERTICES) source.fail(`no offline vertex has the index ${given}: indices start at 0`, line);
      return source.fail(`no offline vertex is called ${quote(mentioned.names[given - MAX_VERTICES])}`, line);
    });
  }
}
