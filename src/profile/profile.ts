import type { Job } from "../exec/job.js";
import { Binder, type Partition } from "../exec/partitions/binder.js";
import { withLocation } from "../exec/partitions/open.js";
import { RunState } from "../exec/run-state.js";
import { BlockAllocator } from "../exec/threads/buffer-pool.js";
import { defaultJobs } from "../exec/threads/dispatcher.js";
import { Pool, type Work } from "../exec/threads/pool.js";
import type { FormatName } from "../formats/format.js";
import { ROW_BLOCK } from "../plan/physical/planner.js";
import { type Report, reportOn } from "./findings/report.js";
import type { BlockProfile } from "./stats/block-stats.js";
import { rulesOf } from "./stats/rules.js";
import { Totals } from "./stats/totals.js";
import { type ProfileSpec, reviveStats, statsTask } from "./task.js";

const KERNEL_BLOCK = 1 << 20;
const NO_BYTES = new Uint8Array(0);

export interface Profile {
  readonly report: Report;
  /** Whether every column can be written in another format. */
  readonly isConvertible: boolean;
  readonly format: FormatName;
  /** In how many columns a possible disguise may occur, suspect or not. */
  columnsWithToken(token: string): number;
  /** How often each of the known spellings of null stands in a column, suspect or not. */
  listedTokens(column: number): ReadonlyMap<string, number>;
}

interface StatsWork extends Work<ProfileSpec, BlockProfile> {
  readonly key: string;
  readonly blockSize: number;
}

/** Reads the inputs once, in order, and has the pool collect the statistics of their blocks. */
class ProfileRun {
  readonly totals: Totals;
  /** Settles when every block read so far has been added. */
  private added = Promise.resolve();
  private readonly inFlight: Promise<void>[] = [];
  private work?: StatsWork;

  constructor(
    private readonly run: RunState,
    private readonly pool: Pool<ProfileSpec, BlockProfile>,
  ) {
    const { plan } = run.binder.firstPartition;
    this.totals = new Totals(plan.open ? [] : plan.inputs.map(({ name }) => name));
  }

  async readAll(): Promise<void> {
    const { binder } = this.run;
    try {
      for (const input of binder.job.inputs) await this.read(await binder.open(input));
    } finally {
      // A bad record in an earlier block is the fault to report.
      await this.added;
    }
  }

  private async read(partition: Partition): Promise<void> {
    const { run, pool, inFlight } = this;
    let line = partition.reader.firstLine;
    const add = async (result: BlockProfile): Promise<void> => {
      const { records } = result.stats;
      const counts = { read: records + result.bad.length, written: records };
      await run.metrics.enter(partition, { ...result, ...counts, bytes: NO_BYTES, raised: [] }, line);
      this.totals.add(result.stats);
      line += result.lines;
    };
    if (partition.reader.layout) {
      const work = await this.workFor(partition);
      const allocator = new BlockAllocator(pool.memory, work.blockSize);
      try {
        for await (const read of partition.reader.blocks(allocator)) {
          const { block, free } = allocator.claim(read);
          const result = pool.run(work, block);
          result.catch(() => undefined);
          this.added = this.added.then(async () => add(await result)).then(free);
          // Closing ends a read of a pipe that has fallen silent.
          this.added.catch(() => partition.close());
          run.progress(partition);
          if (inFlight.push(this.added) >= pool.capacity) await inFlight.shift();
        }
      } catch (error) {
        await this.added;
        throw withLocation(error, partition.input.name, line);
      }
      allocator.close();
    }
    run.progress(partition, true);
    await partition.close();
  }

  /** Inputs of one dialect share their work, which spares each thread a new kernel for every small file. */
  private async workFor({ reader, layout, positions, patched }: Partition): Promise<StatsWork> {
    const { binder } = this.run;
    const key = JSON.stringify([reader.readSpec, positions]);
    if (this.work?.key === key) return this.work;
    const { nullIn, strictNulls, schema, timeZone, dateFormat, timestampFormat, decimalComma } =
      binder.options;
    const readSpec = { nullIn, strictNulls, schema, timeZone, dateFormat, timestampFormat, decimalComma };
    const spec = {
      options: { ...readSpec, null: binder.options.null },
      layout,
      conversion: { options: binder.formatOptions, readSpec: reader.readSpec, positions, patched },
    };
    const { task, fast } = await statsTask(spec);
    const blockSize = binder.options.blockSize ?? (fast ? KERNEL_BLOCK : ROW_BLOCK);
    return (this.work = { key, task, blockSize, spec });
  }
}

/** Profiles a job's inputs. However that ends, every file, pipe and worker is closed. */
export async function profile(job: Omit<Job, "program" | "count">): Promise<Profile> {
  const { options, inputs } = job;
  const binder = await Binder.create({ ...job, program: [], count: false }, { readAll: true });
  const pool = new Pool<ProfileSpec, BlockProfile>({
    entry: "profile-worker.cjs",
    jobs: options.jobs ?? defaultJobs(),
    revive: reviveStats,
    note: options.onNote,
  });
  try {
    if (options.blockSize !== undefined) await pool.start();
    pool.expect(inputs.reduce((sum, { size = 0 }) => sum + size, 0));
    await binder.start();
    const run = new RunState(binder);
    const readSpec = new ProfileRun(run, pool);
    await readSpec.readAll();
    for (const note of run.metrics.notes()) options.onNote?.(note);
    const { plan, content, layout, reader } = binder.firstPartition;
    const { totals } = readSpec;
    const report = reportOn(totals, rulesOf(plan, reader.readSpec), run.metrics.summary(plan).rejected);
    const opaque = layout.kind === "table" ? layout.columns.map((column) => column.opaque) : [];
    // No flag can declare such a column, or make a value of it null.
    const columns = report.columns.map((column, at) =>
      opaque[at] ? { ...column, type: opaque[at], declared: true, suspects: [] } : column,
    );
    return {
      report: { ...report, columns },
      isConvertible: !opaque.some(Boolean),
      format: content.format,
      columnsWithToken: (token) => totals.columns.filter((column) => column.mayHold(token)).length,
      listedTokens: (column) => totals.columns[column].spellings.candidate,
    };
  } finally {
    await Promise.all([pool.close(), binder.close()]);
  }
}
