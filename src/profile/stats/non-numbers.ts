import { MAX_NON_NUMBERS } from "../assembly/figures.js";

/** A column that holds a longer text, or repeats more texts, is one of text or of categories. */
const [MAX_LENGTH, MAX_REPEATED] = [64, 4];

/**
 * Counts a column's texts that are no number, date, boolean or listed disguise, while there are few different ones.
 * The result does not depend on the order in which they come.
 */
export class NonNumbers {
  /** Undefined once there are too many. */
  counts: Map<string, number> | undefined = new Map();
  private repeated = 0;

  add(text: string, count: number): void {
    const { counts } = this;
    if (!counts) return;
    const before = counts.get(text) ?? 0;
    counts.set(text, before + count);
    if (before < 2 && before + count >= 2) this.repeated++;
    if (counts.size > MAX_NON_NUMBERS || this.repeated > MAX_REPEATED || text.length > MAX_LENGTH)
      this.giveUp();
  }

  giveUp(): void {
    this.counts = undefined;
  }
}
