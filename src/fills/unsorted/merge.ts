import { NO_SYNTAX } from "../batch/cell-syntax.js";
import { exceeds } from "../axis/position.js";
import { Entries } from "./entries.js";
import { type Page, PageReader } from "./pages.js";

/** Pages whose entries are in order. None is empty. */
export type Run = readonly Page[];

/** In place of a group, for a run that has ended. */
const ENDED = 0x7fffffff;

/** A place in a run. */
class RunReader {
  entries = new Entries(NO_SYNTAX);
  entry = 0;
  page = 0;
  readonly pages = new PageReader();

  constructor(readonly run: Run) {}
}

/** Goes through entries in order. */
export interface EntryCursor {
  readonly done: boolean;
  /** The current entry, and the list that has it. */
  readonly entries: Entries;
  readonly entry: number;
  advance(): void;
}

/** Merges several runs, and discards each page once it has been read. Of two at one position, the earlier record comes first. */
export class MergeCursor implements EntryCursor {
  done = false;
  entries = new Entries(NO_SYNTAX);
  entry = 0;
  private readonly readers: readonly RunReader[];
  /** By run, the key of its next entry. */
  private readonly groups: Int32Array;
  private readonly positions: Float64Array;
  /** A tree of losers, which takes half the comparisons of a heap. Its first place has the winner. */
  private readonly tree: Int32Array;

  /** `beforeTurn` is called before the memory of some entries that have been passed is used again. */
  constructor(
    runs: readonly Run[],
    private readonly beforeTurn?: () => void,
  ) {
    this.readers = runs.map((run) => new RunReader(run));
    const { length } = this.readers;
    this.groups = new Int32Array(length);
    this.positions = new Float64Array(length);
    this.tree = new Int32Array(length);
    for (let run = 0; run < length; run++) this.readKey(run);
    this.crown(this.play(1));
  }

  advance(): void {
    const { tree, groups, positions } = this;
    let winner = tree[0];
    this.readers[winner].entry = this.entries.nextEntry(this.entry);
    this.readKey(winner);
    for (let node = (winner + tree.length) >> 1; node > 0; node >>= 1) {
      const other = tree[node];
      const ahead = groups[other] - groups[winner];
      const position = positions[other] - positions[winner];
      // Who wins is a toss-up, so the two change places without a branch.
      const loses =
        ahead !== 0
          ? ahead >> 31
          : Math.abs(position) > 0
            ? -Number(position < 0)
            : -Number(this.precedes(other, winner));
      const swap = (other ^ winner) & loses;
      tree[node] = other ^ swap;
      winner ^= swap;
    }
    this.crown(winner);
  }

  private crown(winner: number): void {
    const reader = this.readers[(this.tree[0] = winner)];
    this.entries = reader.entries;
    this.entry = reader.entry;
    this.done = this.groups[winner] === ENDED;
  }

  /** Fills in the tree under a node, and gives the winner there. */
  private play(node: number): number {
    if (node >= this.tree.length) return node - this.tree.length;
    const [left, right] = [this.play(node * 2), this.play(node * 2 + 1)];
    const isLeft = this.precedes(left, right);
    this.tree[node] = isLeft ? right : left;
    return isLeft ? left : right;
  }

  private precedes(run: number, other: number): boolean {
    const { groups, readers } = this;
    if (groups[run] !== groups[other] || groups[run] === ENDED) return groups[run] < groups[other];
    const a = readers[run];
    const b = readers[other];
    const own = a.entries.positionOf(a.entry);
    const theirs = b.entries.positionOf(b.entry);
    return (
      exceeds(theirs, own) ||
      (!exceeds(own, theirs) && a.entries.recordOf(a.entry) < b.entries.recordOf(b.entry))
    );
  }

  private readKey(run: number): void {
    const reader = this.readers[run];
    if (reader.entry === reader.entries.end && !this.turnPage(reader)) this.groups[run] = ENDED;
    else {
      this.groups[run] = reader.entries.groupOf(reader.entry);
      this.positions[run] = reader.entries.doubles[reader.entry + 1];
    }
  }

  private turnPage(reader: RunReader): boolean {
    if (reader.page === reader.run.length) return false;
    const page = reader.run[reader.page++];
    this.beforeTurn?.();
    reader.entries = reader.pages.read(page);
    reader.entry = 0;
    page.discard();
    return true;
  }
}
