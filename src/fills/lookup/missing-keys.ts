import { withRoom } from "../../core/arrays.js";
import { quoteForMessage } from "../../core/errors.js";

/** No more of them are told apart, so that memory is bounded. */
export const MAX_MISSING_KEYS = 100_000;
const MAX_EXAMPLES = 5;

/** The keys that a lookup table lacked, among those of the records that had a null to fill. */
export interface KeysNotFound {
  /** How many different ones, up to 100,000. */
  readonly keys: number;
  readonly records: number;
  /** The first few, each with the text of its every column. */
  readonly examples: readonly (readonly string[])[];
}

/** A key as a message shows it. */
export const printKey = (parts: readonly string[]): string =>
  parts.length === 1 ? quoteForMessage(parts[0]) : `(${parts.map(quoteForMessage).join(", ")})`;

export class MissingKeys {
  records = 0;
  private keys = 0;
  private readonly examples: (readonly string[])[] = [];
  private seen = new Uint8Array(0);

  /** Counts a key once however often it comes. They are numbered from 0. It says whether to give it to `show`. */
  add(number: number): boolean {
    this.seen = withRoom(this.seen, number + 1);
    if (this.seen[number] !== 0) return false;
    this.seen[number] = 1;
    return this.keys++ < MAX_EXAMPLES;
  }

  show(key: readonly string[]): void {
    this.examples.push(key);
  }

  summary(): KeysNotFound {
    return {
      keys: Math.min(this.keys, MAX_MISSING_KEYS),
      records: this.records,
      examples: [...this.examples],
    };
  }
}
