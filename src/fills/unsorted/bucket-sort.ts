import type { CellSyntax } from "../batch/cell-syntax.js";
import { Entries, UNIT_BYTES } from "./entries.js";
import { ExternalSort } from "./external-sort.js";
import type { EntryCursor } from "./merge.js";
import { type Page, PageReader, type PageStore } from "./pages.js";

/** Each bucket has a page in memory while it is filled. */
export const BUCKET_BITS = 6;
export const MAX_BUCKETS = 1 << BUCKET_BITS;

export interface ReadOptions {
  /** Whether this is the last reading. */
  readonly consumes: boolean;
  /** As for `MergeCursor`. */
  readonly beforeTurn?: () => void;
}

/** Entries that the caller deals into buckets. Those are sorted one at a time, so most fit in memory and need no merge. */
export class BucketSort {
  /** By bucket: the entries that are being added, and the pages of those before. */
  private readonly lists: Entries[];
  private readonly pages: Page[][];

  constructor(
    private readonly store: PageStore,
    readonly syntax: CellSyntax,
    count: number,
  ) {
    this.lists = Array.from({ length: count }, () => new Entries(syntax));
    this.pages = this.lists.map(() => []);
  }

  /** Where the bucket's next entry is to be added. */
  listFor(bucket: number): Entries {
    const { lists, store } = this;
    if (lists[bucket].size >= store.pageBytes) lists[bucket] = store.put(lists[bucket], this.pages[bucket]);
    return lists[bucket];
  }

  /** Adds the entries from `start` up to `end`, in pieces that keep the pages near their size. */
  addRange(bucket: number, from: Entries, start: number, end: number): void {
    const most = this.store.pageBytes / UNIT_BYTES / 2;
    for (let cut = start; start < end; start = cut) {
      if (end - start <= most) cut = end;
      else while (cut - start < most) cut = from.nextEntry(cut);
      this.listFor(bucket).addRange(from, start, cut);
    }
  }

  /** Says that no more entries come. */
  finish(): this {
    for (const [bucket, list] of this.lists.splice(0).entries())
      if (list.end > 0) this.store.put(list, this.pages[bucket]);
    return this;
  }

  /** A cursor for each bucket, in their order. Each must have reached its end before the next is asked for. */
  *sorted({ consumes, beforeTurn }: ReadOptions): Generator<EntryCursor, undefined> {
    const sort = new ExternalSort(this.store, this.syntax);
    const reader = new PageReader();
    for (const pages of this.pages) {
      for (const page of pages) {
        sort.add(reader.read(page));
        if (consumes) page.discard();
      }
      if (pages.length > 0) yield sort.drain(beforeTurn);
    }
  }
}
