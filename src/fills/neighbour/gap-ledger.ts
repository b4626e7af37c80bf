import { Decimal } from "../../types/decimal/decimal.js";
import { type Packed, Packer, Unpacker } from "../batch/packing.js";
import type { Spill, SpillHandle } from "../spill.js";
import { Gap } from "./gap.js";
import { type Position, Positions } from "../axis/position.js";
import { Waits } from "./waits.js";

/** The waiting cells of one batch on disk, and the ends of the gaps that it was the first to take there. */
export interface Page {
  /** Undefined once the batch is back in memory. */
  closed: Gap[] | undefined;
  readonly filed: SpillHandle<Packed>[];
}

export interface StoredWaits {
  readonly cells: Int32Array;
  readonly runs: Float64Array;
  readonly positions: Float64Array | undefined;
  /** The decimal positions, and then the number of each run's gap. */
  readonly others: Packed;
}

const GAP_BYTES = 256;

/**
 * Lets cells on disk refer to gaps by number. While one group holds up the queue, the others may close
 * millions of gaps, so a closed gap follows its first stored cell to disk and comes back with it. That
 * leaves in memory about one gap for each group and column.
 */
export class GapLedger {
  private readonly gaps = new Map<number, { readonly gap: Gap; readonly home: Page }>();
  private readonly unfiled = new Set<Page>();
  private unfiledBytes = 0;
  private numbered = 0;

  constructor(
    private readonly spill: Spill,
    private readonly budget: number,
  ) {}

  store({ count, gaps, runs, cells, positions }: Waits, page: Page): StoredWaits {
    const packer = new Packer();
    packer.value(positions?.decimals);
    for (const gap of gaps) {
      if (gap.stored++ === 0) this.gaps.set((gap.number = this.numbered++), { gap, home: page });
      packer.count(gap.number);
    }
    return {
      cells: cells.subarray(0, count * 2),
      runs: Float64Array.from(runs),
      positions: positions?.numbers.subarray(0, count),
      others: packer.finish(),
    };
  }

  restore({ cells, runs, positions, others }: StoredWaits, page: Page): Waits {
    const closed = [page.closed ?? [], ...page.filed.splice(0).map((handle) => unpackGaps(handle.take()))];
    for (const gap of closed.flat()) this.gaps.set(gap.number, { gap, home: page });
    page.closed = undefined;
    this.unfiled.delete(page);

    const unpacker = new Unpacker(others);
    const decimals = unpacker.value() as Decimal[];
    const waits = new Waits();
    waits.count = cells.length / 2;
    waits.cells = cells;
    waits.runs = Array.from(runs);
    waits.positions = positions && new Positions(positions, decimals);
    while (waits.gaps.length * 2 < runs.length) {
      const number = unpacker.count();
      const { gap } = this.gaps.get(number) as { gap: Gap };
      if (--gap.stored === 0) this.gaps.delete(number);
      waits.gaps.push(gap);
    }
    return waits;
  }

  /** Takes note that a gap with cells on disk has closed. */
  close(gap: Gap): void {
    const home = this.gaps.get(gap.number)?.home;
    if (home?.closed === undefined) return;
    this.gaps.delete(gap.number);
    home.closed.push(gap);
    this.unfiled.add(home);
    this.unfiledBytes += GAP_BYTES;
    if (this.unfiledBytes > this.budget) this.file();
  }

  private file(): void {
    for (const page of this.unfiled) {
      page.filed.push(this.spill.put(packGaps(page.closed ?? [])));
      page.closed = [];
    }
    this.unfiled.clear();
    this.unfiledBytes = 0;
  }
}

function packGaps(gaps: readonly Gap[]): Packed {
  const packer = new Packer();
  packer.count(gaps.length);
  for (const gap of gaps) {
    packer.count(gap.column);
    for (const value of [gap.before, gap.from, gap.after, gap.to]) packer.value(value);
    for (const count of [gap.length, gap.stored, gap.number]) packer.count(count);
  }
  return packer.finish();
}

function unpackGaps(packed: Packed): Gap[] {
  const unpacker = new Unpacker(packed);
  return Array.from({ length: unpacker.count() }, () => {
    const gap = new Gap(unpacker.count(), unpacker.value(), unpacker.value() as Position);
    gap.open = false;
    gap.after = unpacker.value();
    gap.to = unpacker.value() as Position;
    gap.length = unpacker.count();
    gap.stored = unpacker.count();
    gap.number = unpacker.count();
    return gap;
  });
}
