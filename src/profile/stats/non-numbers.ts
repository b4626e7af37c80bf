import { MAX_NON_NUMBERS } from "../assembly/figures.js";

/** A column that holds a longer text is taken to be one of text. */
const MAX_LENGTH = 64;

/**
 * Counts a column's texts that are no number, date, boolean or listed disguise, while there are few different ones.
 * The result does not depend on the order in which they come.
 */
export class NonNumbers {
  /** Undefined once there are too many. */
  counts: Map<string, number> | undefined = new Map();

  add(text: string, count: number): void {
    const { counts } = this;
    if (!counts) return;
    counts.set(text, (counts.get(text) ?? 0) + count);
    if (counts.size > MAX_NON_NUMBERS || text.length > MAX_LENGTH) this.giveUp();
  }

  giveUp(): void {
    this.counts = undefined;
  }
}
