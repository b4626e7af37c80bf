import type { CellSyntax } from "../batch/cell-syntax.js";
import type { Cells } from "../batch/cells.js";
import { BucketSort, MAX_BUCKETS } from "./bucket-sort.js";
import type { Entries } from "./entries.js";
import type { EntryCursor } from "./merge.js";
import type { PageStore } from "./pages.js";

/** A bucket has at least one record for so many bytes of a page, so that a small partition makes few pages. */
const BYTES_PER_RECORD = 16;

/** The new values of one partition. They come in any order, and are read in that of their records. */
export class FilledValues {
  private readonly sort: BucketSort;
  /** How many records in a row share a bucket. */
  private readonly span: number;

  constructor(
    store: PageStore,
    readonly syntax: CellSyntax,
    recordCount: number,
  ) {
    this.span = Math.ceil(Math.max(recordCount / MAX_BUCKETS, store.pageBytes / BYTES_PER_RECORD));
    this.sort = new BucketSort(store, syntax, Math.ceil(recordCount / this.span));
  }

  add(record: number, column: number, from: Cells, source: number): void {
    this.listFor(record).addValue(record, column, from, source);
  }

  /** The same for a cell of the entries that are being filled, which has its column. */
  addCopy(record: number, from: Entries, source: number): void {
    this.listFor(record).addValueOf(record, from, source);
  }

  /** Says that no more values come. */
  finish(): void {
    this.sort.finish();
  }

  /** Cursors that follow one another. Each entry has one cell. */
  read(): Iterator<EntryCursor, undefined> {
    return this.sort.sorted({ consumes: false });
  }

  private listFor(record: number): Entries {
    return this.sort.listFor((record / this.span) | 0);
  }
}
