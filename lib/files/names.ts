import { MAX_VERTICES, overLimit } from "../model/limits";
import type { Source } from "./source";

/** The most digits that a serial number may have. */
const DIGITS = 7;
const STEM = new RegExp(`^(.*?)\\d{1,${DIGITS}}$`, "s");

/** A slot holds 1 more than the number of a name in its low bits, and the top of the name's hash in the others. */
const NUMBER_BITS = 2 ** 24 - 1;

/** FNV-1a, with a last step that mixes the high bits into the low. */
function hashOf(text: string, from: number, to: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = from; i < to; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

/**
 * Numbers names in order of first appearance. The names of a large file are mostly one stem and a serial number,
 * as in u1, u2, … Those index an array, which spares a string and several visits to memory for each row. All other
 * names go to a hash table, which at ten million names is far smaller than a Map.
 */
export class NameTable {
  readonly names: string[] = [];
  /** Open addressing, at most half full. A free slot is 0. */
  private slots = new Int32Array(64);
  private hashed = 0;
  /** The stem of the first name that ended in a digit. */
  private stem: string | undefined;
  /** By serial number: 1 more than the number of the name, or 0. */
  private bySerial = new Uint32Array(0);

  /** The number of each name that differs from its plain form, by that form. */
  private readonly unusual = new Map<string, number>();

  /** With `unify`, two spellings that Unicode holds to be the same text are one name. */
  constructor(
    private readonly source: Source,
    private readonly side: "online" | "offline",
    private readonly unify = false,
  ) {}

  /** The number of the name text[from, to), which is the next one if the name is new. */
  number(text: string, from = 0, to = text.length): number {
    const known = this.find(text, from, to);
    return known >= 0 ? known : this.add(text, from, to);
  }

  /** The number of a known name, or −1. */
  private find(text: string, from: number, to: number): number {
    const serial = this.serial(text, from, to);
    if (serial >= 0) return serial < this.bySerial.length ? this.bySerial[serial] - 1 : -1;
    const { slots } = this;
    const hash = hashOf(text, from, to);
    for (let at = hash & (slots.length - 1); slots[at] !== 0; at = (at + 1) & (slots.length - 1)) {
      const number = (slots[at] & NUMBER_BITS) - 1;
      if (((slots[at] ^ hash) & ~NUMBER_BITS) === 0 && this.names[number] === text.slice(from, to)) return number;
    }
    return -1;
  }

  /** The number of an earlier spelling of a new name, or −1. One that only looks the same gets a note. */
  private twin(name: string): number {
    // The plain form has no invisible characters, and no variants such as a wide digit or a no-break space.
    const plain = name.replace(/\p{Default_Ignorable_Code_Point}/gu, "").normalize("NFKC");
    const twin = this.unusual.get(plain) ?? this.find(plain, 0, plain.length);
    const isSame = twin >= 0 && this.unify && this.names[twin].normalize() === name.normalize();
    if (twin < 0 && plain !== name) this.unusual.set(plain, this.names.length);
    else if (isSame) this.source.note("took two Unicode spellings of a name for one vertex");
    else if (twin >= 0)
      this.source.note("a name looks like an earlier one but has other characters: they are two vertices");
    return isSame ? twin : -1;
  }

  private insert(name: string, number: number): void {
    const { slots } = this;
    const hash = hashOf(name, 0, name.length);
    let at = hash & (slots.length - 1);
    while (slots[at] !== 0) at = (at + 1) & (slots.length - 1);
    slots[at] = (hash & ~NUMBER_BITS) | (number + 1);
  }

  /** The digits after the stem, with a 1 put in front so that 007 and 7 differ; −1 for a name of another form. */
  private serial(text: string, from: number, to: number): number {
    const { stem } = this;
    if (stem === undefined || to <= from + stem.length || to > from + stem.length + DIGITS) return -1;
    for (let i = 0; i < stem.length; i++) if (text.charCodeAt(from + i) !== stem.charCodeAt(i)) return -1;
    let serial = 1;
    for (let i = from + stem.length; i < to; i++) {
      const digit = text.charCodeAt(i) - 48;
      if (digit < 0 || digit > 9) return -1;
      serial = 10 * serial + digit;
    }
    return serial;
  }

  private add(text: string, from: number, to: number): number {
    const number = this.names.length;
    if (number === MAX_VERTICES) this.source.fail(overLimit(number + 1, `${this.side} vertices`, MAX_VERTICES));
    // A slice of 13 characters or more would keep the whole window alive. Joining two parts makes a copy.
    const name = to - from < 13 ? text.slice(from, to) : [text[from], text.slice(from + 1, to)].join("");
    const twin = this.unusual.size > 0 || /[^ -~]/.test(name) ? this.twin(name) : -1;
    if (twin >= 0) return twin;
    this.names.push(name);
    if (this.stem === undefined && /\d$/.test(name)) this.stem = STEM.exec(name)![1];
    const serial = this.serial(text, from, to);
    if (serial >= this.bySerial.length) {
      const { bySerial } = this;
      (this.bySerial = new Uint32Array(2 * Math.min(serial, 10 ** DIGITS))).set(bySerial);
    }
    if (serial >= 0) this.bySerial[serial] = number + 1;
    else if (2 * ++this.hashed <= this.slots.length) this.insert(name, number);
    else {
      this.slots = new Int32Array(2 * this.slots.length);
      this.names.forEach((each, i) => this.serial(each, 0, each.length) < 0 && this.insert(each, i));
    }
    return number;
  }
}
