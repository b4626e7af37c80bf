import { reserveHeap } from "../../core/limits.js";
import type { CellSyntax } from "../batch/cell-syntax.js";
import type { OperatorContext } from "../operator.js";
import type { Spill } from "../spill.js";
import { Entries } from "./entries.js";

/** The budget is this many pages. */
const PAGES = 256;
/** For what a spill writes beside the entries. */
const ROOM_SLACK = 1 << 8;
const MIN_PAGE_BYTES = 1 << 8;
const PAGE_BYTES_IN_MEMORY = 1 << 18;

/** Some entries that wait, in memory or on disk. They can be read again and again until they are discarded. */
export interface Page {
  /** How much room it needs to be read into. */
  readonly bytes: number;
  /** One from disk is put in `room`, if it fits. */
  read(room?: Uint8Array): Entries;
  discard(): void;
}

/** Reads each page from disk into the memory of the one before. */
export class PageReader {
  private room = new Uint8Array(0);

  read(page: Page): Entries {
    if (page.bytes > this.room.length) this.room = new Uint8Array(page.bytes + (page.bytes >> 4));
    return page.read(this.room);
  }
}

/** Keeps the pages of one statement: in memory up to a quarter of its budget, and then on disk. */
export class PageStore {
  readonly pageBytes: number;
  /** How much may be sorted at a time. */
  readonly sortBytes: number;
  private readonly spill: Spill | undefined;
  private room: number;
  private readonly pages = new Set<Page>();

  constructor({ spill, budget }: Pick<OperatorContext, "spill" | "budget">) {
    const isBounded = spill !== undefined && budget < Infinity;
    this.spill = spill;
    this.pageBytes = isBounded ? Math.max(budget / PAGES, MIN_PAGE_BYTES) : PAGE_BYTES_IN_MEMORY;
    this.sortBytes = (isBounded ? budget : this.pageBytes * PAGES) / 4;
    this.room = isBounded ? budget / 4 : Infinity;
  }

  /** Adds the entries to `pages`, and gives an empty list for the next. */
  put(entries: Entries, pages: Page[]): Entries {
    const { size, syntax } = entries;
    if (this.spill === undefined || size <= this.room) {
      this.room -= size;
      reserveHeap(size);
      pages.push(
        this.track(
          0,
          () => entries,
          () => (this.room += size),
        ),
      );
      return new Entries(syntax);
    }
    pages.push(this.spilled(this.spill, entries, syntax));
    entries.clear();
    return entries;
  }

  /** Discards every page that is left. */
  close(): void {
    for (const page of this.pages) page.discard();
  }

  private spilled(spill: Spill, entries: Entries, syntax: CellSyntax): Page {
    const handle = spill.put(entries.pack());
    return this.track(
      entries.size + ROOM_SLACK,
      (room) => Entries.unpack(handle.read(room), syntax),
      () => handle.discard(),
    );
  }

  private track(bytes: number, read: Page["read"], release: () => void): Page {
    const page: Page = { bytes, read, discard: () => void (this.pages.delete(page) && release()) };
    this.pages.add(page);
    return page;
  }
}
