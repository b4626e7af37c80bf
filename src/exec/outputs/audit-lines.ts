// The audit's JSON Lines are made in two steps, both on any thread. A loop ends by listing its block's changes.
// The lines are put together from that list once the blocks before it have told on which line it starts.
import type { Findings } from "../../fills/batch/cell-batch.js";
import {
  AFTER,
  BEFORE,
  CHANGE_WORDS,
  ChangeLog,
  COLUMN,
  END_OF_TEXT,
  NO_TEXT,
  RANK,
  RECORD,
  SOURCE,
  STATEMENT,
} from "../../fills/batch/change-log.js";
import type { BlockChanges } from "../../formats/format.js";
import { copyBytes } from "../../kernel/byte-list.js";
import type { Plan } from "../../plan/logical/plan.js";

const QUOTE = 0x22;
const ZERO = 0x30;
/** The most that a line takes beyond its constant parts and its texts: a line number, two nulls, and a word's overrun. */
const MAX_OTHER_BYTES = 16 + 8 + 3;

/** A block's changes in the audit's order, with their lines. They are put in `room` if they fit. */
export function listChanges(
  { changes, log = new ChangeLog() }: Findings,
  lineOf: (index: number) => number,
  room: Uint8Array | undefined,
): BlockChanges | undefined {
  for (const { index, statement, source, column, rank = 0, before, after } of changes)
    log.add(index, statement, source, column, rank, log.text(before), log.text(after));
  const { words: found, used, size } = log;
  if (used === 0) return undefined;
  const order: number[] = [];
  for (let at = 0; at < used; at += CHANGE_WORDS) order.push(at);
  // Each step's changes are in order already, or nearly, and V8's sort is quick on such runs.
  order.sort(
    (a, b) =>
      found[a + RECORD] - found[b + RECORD] ||
      found[a + STATEMENT] - found[b + STATEMENT] ||
      found[a + RANK] - found[b + RANK],
  );
  const memory = room && room.length >= used * 4 + size ? room : new Uint8Array(used * 4 + size);
  const words = new Int32Array(memory.buffer, memory.byteOffset, used);
  for (let change = 0, to = 0; to < used; change++, to += CHANGE_WORDS) {
    for (let word = 0; word < CHANGE_WORDS; word++) words[to + word] = found[order[change] + word];
    words[to + RECORD] = lineOf(words[to + RECORD]);
  }
  const texts = memory.subarray(used * 4, used * 4 + size);
  copyBytes(log.bytes.subarray(0, size), texts);
  return { words, texts, columns: [...log.columns.keys()] };
}

/** Text that is the same in many lines. It is copied a word at a time, so up to three bytes too many. */
class ConstantPart {
  readonly length: number;
  private readonly words: number[] = [];

  constructor(text: string) {
    const bytes = Buffer.from(`${text}   `);
    this.length = bytes.length - 3;
    for (let at = 0; at < this.length; at += 4) this.words.push(bytes.readInt32LE(at));
  }

  write(view: DataView, at: number): number {
    const { words } = this;
    for (let word = 0; word < words.length; word++) view.setInt32(at + word * 4, words[word], true);
    return at + this.length;
  }
}

function writeNumber(out: Uint8Array, at: number, number: number): number {
  let end = at + 1;
  for (let power = 10; power <= number; power *= 10) end++;
  for (let digit = end - 1, rest = number; digit >= at; digit--) {
    const tens = Math.floor(rest / 10);
    out[digit] = ZERO + rest - tens * 10;
    rest = tens;
  }
  return end;
}

export interface AuditRequest extends BlockChanges {
  readonly file: string;
  readonly firstLine: number;
}

/** Gives a function that writes each change as `JSON.stringify` would write its `AuditEntry`, in `room` if they fit. */
export function auditFormatter({
  statements,
}: Plan): (request: AuditRequest, room: Uint8Array | undefined) => Uint8Array {
  const json = JSON.stringify;
  const [none, between] = ["null", ',"after":'].map((text) => new ConstantPart(text));
  const endings = statements.map(({ text, sources }) =>
    sources.map((source) => new ConstantPart(`,"statement":${json(text)},"source":${json(source)}}\n`)),
  );

  function writeText(out: Uint8Array, view: DataView, at: number, texts: Uint8Array, place: number): number {
    if (place === NO_TEXT) return none.write(view, at);
    out[at++] = QUOTE;
    while ((out[at++] = texts[place++]) !== END_OF_TEXT);
    out[at - 1] = QUOTE;
    return at;
  }

  return ({ words, texts, columns, file, firstLine }, room) => {
    const opening = new ConstantPart(`{"file":${json(file)},"line":`);
    const names = columns.map((column) => new ConstantPart(`,"column":${json(column)},"before":`));
    let size =
      texts.length + (words.length / CHANGE_WORDS) * (opening.length + between.length + MAX_OTHER_BYTES);
    for (let change = 0; change < words.length; change += CHANGE_WORDS)
      size +=
        names[words[change + COLUMN]].length +
        endings[words[change + STATEMENT]][words[change + SOURCE]].length;
    const out = room && room.length >= size ? room : new Uint8Array(size);
    const view = new DataView(out.buffer, out.byteOffset, size);
    let at = 0;
    for (let change = 0; change < words.length; change += CHANGE_WORDS) {
      at = writeNumber(out, opening.write(view, at), firstLine + words[change + RECORD]);
      at = writeText(out, view, names[words[change + COLUMN]].write(view, at), texts, words[change + BEFORE]);
      at = writeText(out, view, between.write(view, at), texts, words[change + AFTER]);
      at = endings[words[change + STATEMENT]][words[change + SOURCE]].write(view, at);
    }
    return out.subarray(0, at);
  };
}
