import type { Job } from "../../exec/job.js";
import { Binder } from "../../exec/partitions/binder.js";
import type { KeyPool } from "../../exec/partitions/key-pass.js";
import { observeValues } from "../../exec/passes/column-pass.js";
import type { RepairPool } from "../../exec/passes/scheduler.js";
import { repairPool } from "../../exec/run-job.js";
import type { CellBatch } from "../../fills/batch/cell-batch.js";
import type { Plan } from "../../plan/logical/plan.js";
import type { ColumnFacts } from "../columns.js";

/** The inputs as one table, which the engine reads as often as it is asked. */
export class Table {
  private constructor(
    private readonly binder: Binder,
    private readonly pool: RepairPool,
  ) {}

  /** Gives the table to `use`, and closes it however that ends. */
  static async open<Result>(
    job: Omit<Job, "program" | "count">,
    use: (table: Table) => Promise<Result>,
  ): Promise<Result> {
    const owner = await Binder.create({ ...job, program: [], count: false }, {});
    const pool = repairPool(job.options);
    try {
      owner.pool = pool as unknown as KeyPool;
      const binder = owner.withoutProgram();
      await binder.start();
      return await use(new Table(binder, pool));
    } finally {
      await Promise.all([pool.close(), owner.close()]);
    }
  }

  get plan(): Plan {
    return this.binder.firstPartition.plan;
  }

  /** Shows `visit` each batch in turn, and where the cells of these columns stand among each record's. */
  scan(
    columns: readonly ColumnFacts[],
    visit: (batch: CellBatch, places: readonly number[]) => void,
  ): Promise<void> {
    const slotsOf = (wanted: string): number[] =>
      columns.flatMap(({ kind, slot }) => (kind === wanted ? slot : []));
    const places: number[] = [];
    return observeValues(this.binder, this.pool, {
      slots: columns.map(({ slot }) => slot),
      numbers: slotsOf("number"),
      axes: slotsOf("time"),
      observe: (index, batch, place) => {
        places[index] = place;
        if (index === columns.length - 1) visit(batch, places);
      },
      isCertain: () => false,
    });
  }
}
