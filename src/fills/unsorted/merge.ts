import { NO_SYNTAX } from "../batch/cells.js";
import { exceeds } from "../neighbour/position.js";
import { Entries } from "./entries.js";
import type { Page } from "./pages.js";

/** Pages whose entries are in order. */
export type Run = readonly Page[];

/** A place in a run, and the key of the entry there. */
class RunReader {
  entries = new Entries(NO_SYNTAX);
  entry = -1;
  group = 0;
  /** NaN for a decimal, as in `Positions`. */
  position = 0;
  private page = 0;

  constructor(
    private readonly run: Run,
    private readonly consumes: boolean,
  ) {}

  /** False at the run's end. */
  advance(): boolean {
    if (++this.entry === this.entries.count && !this.turnPage()) return false;
    this.group = this.entries.groups[this.entry];
    this.position = this.entries.positions.numbers[this.entry];
    return true;
  }

  precedes(other: RunReader): boolean {
    if (this.group !== other.group) return this.group < other.group;
    if (this.position < other.position) return true;
    return !(this.position > other.position) && this.precedesExactly(other);
  }

  private precedesExactly({ entries, entry }: RunReader): boolean {
    const own = this.entries.positions.get(this.entry);
    const other = entries.positions.get(entry);
    return (
      exceeds(other, own) ||
      (!exceeds(own, other) && this.entries.records[this.entry] < entries.records[entry])
    );
  }

  private turnPage(): boolean {
    if (this.page === this.run.length) return false;
    const page = this.run[this.page++];
    this.entries = page.read();
    this.entry = 0;
    if (this.consumes) page.discard();
    return true;
  }
}

/** Goes through the entries of several runs in order. Of two at one position, the earlier record comes first. */
export class MergeCursor {
  /** A binary heap, with the reader of the current entry on top. */
  private readonly heap: RunReader[];

  /** If it `consumes`, each page is discarded once it has been read. */
  constructor(runs: readonly Run[], consumes: boolean) {
    this.heap = runs.map((run) => new RunReader(run, consumes)).filter((reader) => reader.advance());
    for (let at = (this.heap.length >> 1) - 1; at >= 0; at--) this.sink(at);
  }

  get done(): boolean {
    return this.heap.length === 0;
  }

  /** The current entry's list, which never changes, and its number there. */
  get entries(): Entries {
    return this.heap[0].entries;
  }

  get entry(): number {
    return this.heap[0].entry;
  }

  advance(): void {
    const { heap } = this;
    if (!heap[0].advance()) {
      const last = heap.pop() as RunReader;
      if (heap.length === 0) return;
      heap[0] = last;
    }
    this.sink(0);
  }

  private sink(at: number): void {
    const { heap } = this;
    const reader = heap[at];
    for (let child = at * 2 + 1; child < heap.length; child = at * 2 + 1) {
      if (child + 1 < heap.length && heap[child + 1].precedes(heap[child])) child++;
      if (!heap[child].precedes(reader)) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = reader;
  }
}
