import { countBits, firstBits, highestBit, lowestBit } from "./bits.js";

/** The most slices that the records are cut into. A slice doubles whenever they run out. */
export const SLICES = 128;

/** A run of nulls. `from` counts records from 1, across all inputs. */
export interface Gap {
  readonly length: number;
  readonly from: number;
}

/** Where in the input one column has values. */
export class PresenceTracker {
  values = 0;
  /** The values in each slice. */
  readonly slices: number[] = [];
  /** The record after the last value. */
  private next = 0;
  private gapLength = 0;
  private gapStart = 0;

  /** Notes the values of the records from `first` on. `bits` is not 0. */
  add(first: number, bits: number, sliceSize: number): void {
    const low = lowestBit(bits);
    const high = highestBit(bits);
    const count = countBits(bits);
    this.values += count;
    this.noteGap(this.next, first + low - this.next);
    this.next = first + high + 1;
    if (high - low + 1 - count > this.gapLength)
      this.noteInnerGaps(first, ~bits & firstBits(high) & (-1 << low));

    const { slices } = this;
    let slice = Math.floor(first / sliceSize);
    let room = (slice + 1) * sliceSize - first;
    for (; bits !== 0; slice++, room = sliceSize) {
      while (slices.length <= slice) slices.push(0);
      slices[slice] += countBits(room > high ? bits : bits & firstBits(room));
      bits = room > high ? 0 : bits >>> room;
    }
  }

  /** Joins each pair of slices. */
  halve(): void {
    const { slices } = this;
    for (let at = 0; at < slices.length; at += 2) slices[at / 2] = slices[at] + (slices[at + 1] ?? 0);
    slices.length = Math.ceil(slices.length / 2);
  }

  /** The first of the longest runs of nulls, once all `records` have been added. */
  longestGap(records: number): Gap | null {
    this.noteGap(this.next, records - this.next);
    return this.gapLength === 0 ? null : { length: this.gapLength, from: this.gapStart + 1 };
  }

  private noteGap(start: number, length: number): void {
    if (length <= this.gapLength) return;
    this.gapLength = length;
    this.gapStart = start;
  }

  /** Each round takes one bit off every run, so the last bits left are where the longest runs start. */
  private noteInnerGaps(first: number, nulls: number): void {
    let length = 1;
    for (let shorter; (shorter = nulls & (nulls >>> 1)) !== 0; nulls = shorter) length++;
    this.noteGap(first + lowestBit(nulls), length);
  }
}
