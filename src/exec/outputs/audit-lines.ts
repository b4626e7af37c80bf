// The audit's JSON Lines are made in two steps, both on any thread. A loop ends by listing its block's changes.
// The lines are put together from that list once the blocks before it have told on which line it starts.
import type { Findings } from "../../fills/batch/cell-batch.js";
import { ChangeLog, END_OF_TEXT, NO_TEXT, Word } from "../../fills/batch/change-log.js";
import type { BlockChanges } from "../../formats/format.js";
import { copyBytes } from "../../kernel/byte-list.js";
import type { Plan } from "../../plan/logical/plan.js";

const QUOTE = 0x22;
const ZERO = 0x30;
/** About what a line takes beyond its statement. */
const USUAL_LINE = 128;
/** The most that a line takes beyond its constant parts and its texts: a line number, two nulls, an ordinal with its key, and the last part's overrun. */
const MAX_OTHER_BYTES = 16 + 8 + 22 + 7;

/** A block's changes in the audit's order, with their lines. They are put in `room` if they fit. */
export function listChanges(
  { changes, log = new ChangeLog() }: Findings,
  lineOf: (index: number) => number,
  ordinalOf: (index: number) => number,
  room: Uint8Array | undefined,
): BlockChanges | undefined {
  for (const { index, statement, source, column, rank = 0, before, after } of changes)
    log.add(index, statement, source, column, rank, log.text(before), log.text(after));
  const { used, size } = log;
  if (used === 0) return undefined;
  const found = inAuditOrder(log);
  for (let change = 0; change < used; change += Word.Count) {
    found[change + Word.Rank] = ordinalOf(found[change + Word.Record]);
    found[change + Word.Record] = lineOf(found[change + Word.Record]);
  }
  const columns = [...log.columns.keys()];
  if (!room || room.length < used * 4 + size)
    return { words: found.slice(0, used), texts: log.bytes.slice(0, size), columns };
  const texts = room.subarray(used * 4, used * 4 + size);
  copyBytes(new Uint8Array(found.buffer, found.byteOffset, used * 4), room);
  copyBytes(log.bytes.subarray(0, size), texts);
  return { words: new Int32Array(room.buffer, room.byteOffset, used), texts, columns };
}

/** Cuts a block's changes into parts whose lines take about `size` bytes at most, unless their texts are long. */
export function* partsOf(changes: BlockChanges, { statements }: Plan, size: number): Generator<BlockChanges> {
  const longest = statements.reduce((most, { text }) => Math.max(most, text.length), 0);
  const step = Math.ceil(size / (USUAL_LINE + longest)) * Word.Count;
  const { words, texts } = changes;
  // A view of memory that is not shared would take all of that memory along to a worker.
  const cut = words.buffer === texts.buffer ? "subarray" : "slice";
  for (let at = 0; at < words.length; at += step) yield { ...changes, words: words[cut](at, at + step) };
}

/** By record, then by statement, and then by column. */
function inAuditOrder({ words, used }: ChangeLog): Int32Array {
  const compare = (a: number, b: number): number =>
    words[a + Word.Record] - words[b + Word.Record] ||
    words[a + Word.Statement] - words[b + Word.Statement] ||
    words[a + Word.Rank] - words[b + Word.Rank];
  let next = Word.Count;
  while (next < used && compare(next - Word.Count, next) <= 0) next += Word.Count;
  if (next === used) return words;
  const order: number[] = [];
  for (let change = 0; change < used; change += Word.Count) order.push(change);
  const sorted = new Int32Array(used);
  // Each step's changes are in order already, or nearly, and V8's sort is quick on such runs.
  order.sort(compare).forEach((change, place) => {
    for (let word = 0; word < Word.Count; word++) sorted[place * Word.Count + word] = words[change + word];
  });
  return sorted;
}

/**
 * Text that is the same in many lines. It is copied eight bytes at a time, so up to seven too many. Only a NaN
 * could lose bits on the way, and no eight bytes of UTF-8 spell one.
 */
class ConstantPart {
  readonly length: number;
  private readonly doubles: number[] = [];

  constructor(text: string) {
    const bytes = Buffer.from(`${text}       `);
    this.length = bytes.length - 7;
    for (let at = 0; at < this.length; at += 8) this.doubles.push(bytes.readDoubleLE(at));
  }

  write(view: DataView, at: number): number {
    const { doubles } = this;
    for (let each = 0; each < doubles.length; each++) view.setFloat64(at + each * 8, doubles[each], true);
    return at + this.length;
  }
}

function writeNumber(out: Uint8Array, at: number, number: number): number {
  let end = at + 1;
  for (let power = 10; power <= number; power *= 10) end++;
  for (let digit = end - 1, rest = number; digit >= at; digit--) {
    // Dividing an integer is several times as quick.
    const tens = rest < 2 ** 31 ? ((rest | 0) / 10) | 0 : Math.floor(rest / 10);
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
  const [none, between, inserted, closing] = ["null", ',"after":', ',"inserted":', "}\n"].map(
    (text) => new ConstantPart(text),
  );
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
      texts.length + (words.length / Word.Count) * (opening.length + between.length + MAX_OTHER_BYTES);
    for (let change = 0; change < words.length; change += Word.Count)
      size +=
        names[words[change + Word.Column]].length +
        endings[words[change + Word.Statement]][words[change + Word.Source]].length;
    const out = room && room.length >= size ? room : new Uint8Array(size);
    const view = new DataView(out.buffer, out.byteOffset, size);
    let at = 0;
    for (let change = 0; change < words.length; change += Word.Count) {
      at = writeNumber(out, opening.write(view, at), firstLine + words[change + Word.Record]);
      at = writeText(
        out,
        view,
        names[words[change + Word.Column]].write(view, at),
        texts,
        words[change + Word.Before],
      );
      at = writeText(out, view, between.write(view, at), texts, words[change + Word.After]);
      at = endings[words[change + Word.Statement]][words[change + Word.Source]].write(view, at);
      const ordinal = words[change + Word.Rank];
      if (ordinal > 0)
        at = closing.write(view, writeNumber(out, inserted.write(view, at - closing.length), ordinal));
    }
    return out.subarray(0, at);
  };
}
