import type { Instance } from "../model/instance";
import { INSTANCE_FORMAT, INSTANCE_VERSION } from "./json";

/** Roughly how many characters or values go into one piece of output. */
const PIECE = 1 << 16;

function* list(values: readonly string[] | Float64Array): Generator<string> {
  yield "[";
  for (let from = 0; from < values.length; from += PIECE) {
    yield (from > 0 ? "," : "") + JSON.stringify([...values.slice(from, from + PIECE)]).slice(1, -1);
  }
  yield "]";
}

function arrival({ onlineNames, counts, start, neighbour, probability }: Instance, v: number): string {
  const chances = probability.subarray(start[v], start[v + 1]);
  const p = chances.length > 0 && chances.every((chance) => chance === chances[0]) ? chances[0] : `[${chances.join()}]`;
  const name = onlineNames[v] === `v${v + 1}` ? "" : `"name": ${JSON.stringify(onlineNames[v])}, `;
  const count = counts[v] === 1 ? "" : `"count": ${counts[v]}, `;
  return `{ ${name}${count}"p": ${p}, "sees": [${neighbour.subarray(start[v], start[v + 1]).join()}] }`;
}

/** The JSON text of an instance, in pieces, with one arrival on each line. What equals its default is left out. */
export function* instanceJsonPieces(instance: Instance): Generator<string> {
  const { offlineNames, weights, counts } = instance;
  yield `{\n  "format": "${INSTANCE_FORMAT}",\n  "version": ${INSTANCE_VERSION},\n  "offline": `;
  yield* offlineNames.every((name, u) => name === `u${u + 1}`) ? [`${offlineNames.length}`] : list(offlineNames);
  if (weights.some((weight) => weight !== 1)) yield* [',\n  "weights": ', ...list(weights)];
  let piece = ',\n  "arrivals": [';
  for (let v = 0; v < counts.length; v++) {
    piece += `${v > 0 ? "," : ""}\n    ${arrival(instance, v)}`;
    if (piece.length < PIECE) continue;
    yield piece;
    piece = "";
  }
  yield `${piece}\n  ]\n}\n`;
}

/** An instance as JSON text, which `parseInstance` and `readInstance` turn back into the very same instance. */
export function instanceToJson(instance: Instance): string {
  return [...instanceJsonPieces(instance)].join("");
}
