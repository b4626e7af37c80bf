import { FIGURES, TILE } from "../assembly/figures.js";
import { disguises } from "../disguises.js";
import { countBits, firstBits } from "./bits.js";
import type { BlockStats, TokenCount } from "./block-stats.js";
import { addFigures, createFigures } from "./measure.js";
import { NonNumbers } from "./non-numbers.js";
import { Patterns } from "./patterns.js";
import { PresenceTracker, SLICES } from "./presence-tracker.js";

/** Open records may bring new keys without end, so only this many become columns. */
export const MAX_KEYS = 10_000;

export class ColumnTotals {
  readonly figures = createFigures();
  readonly presence = new PresenceTracker();
  readonly spellings = { null: new Map<string, number>(), candidate: new Map<string, number>() };
  readonly nonNumbers = new NonNumbers();

  constructor(readonly name: string) {}

  addToken({ kind, text, count }: TokenCount): void {
    if (kind === "manyTexts") this.nonNumbers.giveUp();
    else if (kind === "nonNumber") this.nonNumbers.add(text, count);
    else this.spellings[kind].set(text, (this.spellings[kind].get(text) ?? 0) + count);
  }

  /** Whether a possible disguise is among its values, or may be one of its many texts. */
  mayHold(token: string): boolean {
    return disguises().has(token)
      ? this.spellings.candidate.has(token)
      : (this.nonNumbers.counts?.has(token) ?? true);
  }
}

/** Adds up the blocks of a run, in order. Its size depends on the number of columns and on nothing else. */
export class Totals {
  records = 0;
  /** Records with a value in every column. */
  complete = 0;
  /** Values under the keys after the first MAX_KEYS. */
  unlisted = 0;
  sliceSize = 1;
  readonly columns: ColumnTotals[];
  readonly patterns = new Patterns();
  private readonly keys = new Map<string, number>();

  /** A table names its columns here; open records name theirs as they come. */
  constructor(names: readonly string[]) {
    this.columns = names.map((name) => new ColumnTotals(name));
  }

  add(stats: BlockStats): void {
    const places = stats.keys?.map((key) => this.placeOf(key)) ?? [...this.columns.keys()];
    places.forEach((place, own) => {
      if (place >= 0) addFigures(this.columns[place].figures, stats.figures, own * FIGURES);
    });
    for (const token of stats.tokenCounts) this.columns[places[token.column]]?.addToken(token);
    while (this.records + stats.records > this.sliceSize * SLICES) {
      this.sliceSize *= 2;
      for (const { presence } of this.columns) presence.halve();
    }
    this.addPresence(stats.keys ? this.renumber(stats.presence, places) : stats.presence, stats.records);
  }

  private addPresence(presence: Int32Array, records: number): void {
    const { columns, sliceSize } = this;
    for (let tile = 0, end = 0; tile * TILE < records; tile++) {
      const size = Math.min(TILE, records - tile * TILE);
      const start = end;
      let everywhere = firstBits(size);
      for (; end < presence.length && presence[end] === tile; end += 3) {
        columns[presence[end + 1]].presence.add(this.records, presence[end + 2], sliceSize);
        everywhere &= presence[end + 2];
      }
      if (end - start === 3 * columns.length) this.complete += countBits(everywhere);
      this.patterns.add(presence, start, end, size);
      this.records += size;
    }
  }

  private placeOf(key: string): number {
    let place = this.keys.get(key);
    if (place === undefined && this.columns.length < MAX_KEYS) {
      place = this.columns.push(new ColumnTotals(key)) - 1;
      this.keys.set(key, place);
      // No earlier record has this key.
      this.complete = 0;
    }
    return place ?? -1;
  }

  private renumber(presence: Int32Array, places: readonly number[]): Int32Array {
    const listed = new Int32Array(presence.length);
    let length = 0;
    for (let at = 0; at < presence.length; at += 3) {
      const place = places[presence[at + 1]];
      if (place < 0) {
        this.unlisted += countBits(presence[at + 2]);
        continue;
      }
      listed[length++] = presence[at];
      listed[length++] = place;
      listed[length++] = presence[at + 2];
    }
    return listed.subarray(0, length);
  }
}
