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
class JsonReader {
  private readonly json: JsonCursor;
  private readonly online: NameTable;
  private readonly counts: number[] = [];
  /** Neighbours given by name. Until the end, the i-th of them goes by the number MAX_VERTICES + i. */
  private readonly mentioned: NameTable;
  private readonly offline: NameTable;
  private weights?: { values: number[]; line: number };
  private stamps = 0;

  constructor(
    private readonly source: Source,
    private readonly edges: EdgeList,
  ) {
    this.json = new JsonCursor(source);
    this.online = new NameTable(source, "online");
    this.offline = new NameTable(source, "offline");
    this.mentioned = new NameTable(source, "offline");
  }

  read(): Instance {
    const { json, source } = this;
    let offlineNames: string[] = [];
    const keys = this.stampFirst(() =>
      json.object("an object", KEYS, (key) => {
        if (key === "offline") offlineNames = this.readOffline();
        else if (key === "weights") this.readWeights();
        else if (key === "arrivals") json.list("a list of arrivals", () => this.readArrival());
        else this.readStamp(key);
      }),
    );
    const missing = KEYS.find((key) => key !== "weights" && !keys.includes(key));
    if (missing) source.fail(`the key "${missing}" is missing`);
    if (json.peek() !== "") json.expected("the end of the file");
    const { length } = offlineNames;
    const { values, line } = this.weights ?? { values: new Float64Array(length).fill(1) };
    if (values.length !== length)
      source.fail(`${values.length} weights are given for ${length} offline vertices`, line);
    this.resolveNeighbours(offlineNames);
    const [weights, counts] = [new Float64Array(values), new Float64Array(this.counts)];
    return this.edges.toInstance({ offlineNames, weights, onlineNames: this.online.names, counts });
  }

  /** If `read` refuses a file whose format or version is still to come, and that is not ours, says that instead. */
  private stampFirst<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      try {
        for (let key; !(error instanceof StampError) && this.stamps < 2 && (key = this.json.seek(STAMP));) {
          this.readStamp(key);
        }
      } catch (later) {
        if (later instanceof StampError) throw later;
      }
      throw error;
    }
  }

  private readStamp(key: string): void {
    const refuse = (cause: string): never => {
      throw new StampError(this.source.locate(cause));
    };
    this.stamps++;
    if (key === "format") {
      const format = this.json.string("the format, as a string");
      if (format !== INSTANCE_FORMAT) refuse(`the format must be "${INSTANCE_FORMAT}", got ${quote(format)}`);
      return;
    }
    const version = this.json.number("the version, as a number");
    if (version > INSTANCE_VERSION) refuse(`version ${version} is newer than ${INSTANCE_VERSION}: upgrade to read it`);
    if (version !== INSTANCE_VERSION) refuse(`the version must be ${INSTANCE_VERSION}, got ${version}`);
  }

  private whole(what: string, low: number): number {
    const value = this.json.number(what);
    if (Number.isSafeInteger(value) && value >= low) return value;
    return this.source.fail(`${what} must be a whole number from ${low} up, got ${value}`);
  }

  private declare(table: NameTable, name: string): void {
    const known = table.names.length;
    if (table.number(name) < known) this.source.fail(`two vertices are called ${quote(name)}`);
  }

  private readOffline(): string[] {
    const { json, offline } = this;
    if (json.peek() === "[") {
      json.list("a list", () => this.declare(offline, json.string("the name of an offline vertex, as a string")));
      return offline.names;
    }
    const count = this.whole("the number of offline vertices", 0);
    if (count > MAX_VERTICES) this.source.fail(overLimit(count, "offline vertices", MAX_VERTICES));
    return numberedNames("u", count);
  }

  private readList(what: string, limit: number, value: () => number): number[] {
    const values: number[] = [];
    this.json.list(`a list of ${what}`, () => {
      if (values.push(value()) > limit) this.source.fail(overLimit(values.length, what, limit));
    });
    return values;
  }

  private readWeights(): void {
    const line = this.source.itemLine;
    const values = this.readList("weights", MAX_VERTICES, () => checkWeight(this.source, this.json.number("a weight")));
    this.weights = { values, line };
  }

  private readNeighbour(): number {
    const { json } = this;
    if (json.peek() === '"') return MAX_VERTICES + this.mentioned.number(json.string("a name"));
    const index = this.whole("the index of a neighbour", 0);
    return index < MAX_VERTICES ? index : this.source.fail(`no offline vertex has the index ${index}`);
  }

  private readProbability(): number {
    return this.edges.chance(this.json.number("a probability"));
  }

  private readArrival(): void {
    const { json, source, counts } = this;
    const v = counts.push(1) - 1;
    const lines: number[] = [];
    let sees = undefined as number[] | undefined;
    let p = NaN as number | number[];
    const keys = json.object("an arrival, as an object", ARRIVAL_KEYS, (key) => {
      if (key === "name") this.declare(this.online, json.string("the name, as a string"));
      else if (key === "count") counts[v] = this.whole("the count", 1);
      else if (key === "p" && json.peek() !== "[") p = this.readProbability();
      else if (key === "p") p = this.readList("probabilities", MAX_EDGES, () => this.readProbability());
      else {
        sees = this.readList("neighbours", MAX_EDGES, () => {
          const neighbour = this.readNeighbour();
          lines.push(source.itemLine);
          return neighbour;
        });
      }
    });
    if (!keys.includes("name")) this.declare(this.online, `v${v + 1}`);
    if (!sees) return source.fail('this arrival has no key "sees"');
    if (Array.isArray(p) && p.length !== sees.length) {
      source.fail(`${p.length} probabilities are given for ${sees.length} neighbours`);
    }
    for (let i = 0; i < sees.length; i++) this.edges.add(v, sees[i], Array.isArray(p) ? p[i] : p, lines[i]);
  }

  private resolveNeighbours(offlineNames: readonly string[]): void {
    const { source, mentioned, offline } = this;
    const { length } = offlineNames;
    if (mentioned.names.length > 0 && offline.names.length === 0) offlineNames.forEach((name) => offline.number(name));
    const byName = Uint32Array.from(mentioned.names, (name) => offline.number(name));
    this.edges.renumber((given, line) => {
      const u = given < MAX_VERTICES ? given : byName[given - MAX_VERTICES];
      if (u < length) return u;
      if (given < MAX_VERTICES) source.fail(`no offline vertex has the index ${given}: indices start at 0`, line);
      return source.fail(`no offline vertex is called ${quote(mentioned.names[given - MAX_VERTICES])}`, line);
    });
  }
}

/** Reads an instance in the JSON format. */
export function readJson(source: Source, edges: EdgeList): Instance {
  if (edges.settings.columns) source.fail("--columns is for a table or a matrix, and this is JSON");
  return new JsonReader(source, edges).read();
}
