// The wire format of the Jupyter messaging protocol, version 5.3.
import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";
import type { Metadata } from "../notebook/notebook";

const DELIMITER = "<IDS|MSG>";

export interface Message {
  readonly type: string;
  /** The id of the request that caused it. */
  readonly parent: string | undefined;
  readonly content: Metadata;
}

function sign(key: string, parts: readonly (string | Buffer)[]): string {
  return parts.reduce((hmac, part) => hmac.update(part), createHmac("sha256", key)).digest("hex");
}

/** The signed frames of a new request, and its id. */
export function encode(
  key: string,
  session: string,
  type: string,
  content: Metadata,
): { id: string; frames: string[] } {
  const id = randomUUID();
  const header = { msg_id: id, msg_type: type, session, username: "", date: new Date().toISOString(), version: "5.3" };
  const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
  return { id, frames: [DELIMITER, sign(key, parts), ...parts] };
}

/** The message in some frames, or undefined unless `key` signed them. */
export function decode(key: string, frames: readonly Buffer[]): Message | undefined {
  const start = frames.findIndex((frame) => frame.equals(Buffer.from(DELIMITER)));
  const [signature, ...parts] = frames.slice(start + 1, start + 6);
  const expected = Buffer.from(sign(key, parts));
  if (start < 0 || signature?.length !== expected.length || !timingSafeEqual(signature, expected)) return undefined;
  const [header, parent, , content] = parts.map((part) => JSON.parse(part.toString()));
  return { type: header.msg_type, parent: parent.msg_id, content };
}
