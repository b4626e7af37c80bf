import { choicesFrom, columnStatsFor } from "../../formats/column-stats.js";
import type { SchemaInference } from "../../formats/format.js";
import { columnTestsIn } from "../../language/walk.js";
import { testsByColumn } from "../../plan/logical/statements/candidates.js";
import type { Binder } from "../partitions/binder.js";
import { RunState } from "../run-state.js";
import { type RepairPool, Scheduler } from "./scheduler.js";

/** Shows the cells of all the inputs to `observer`, until it is certain. `bare` is a started binder without a program. */
export async function observeValues(
  bare: Binder,
  pool: RepairPool,
  observer: Omit<SchemaInference, "columns">,
): Promise<void> {
  pool.expect(bare.job.inputs.reduce((sum, { size = 0 }) => sum + size, 0));
  const inference = { ...observer, columns: () => bare.firstPartition.plan.inputs };
  const scheduler = new Scheduler(new RunState(bare), pool, { inference });
  await scheduler.prepare().finally(() => scheduler.close());
}

/**
 * Finds what `numeric(…)` and the other tests of columns choose, before the binder plans the program. The pass is that of an empty
 * program, and it ends as soon as every answer is certain: before the first block, if a schema gives them all.
 * It says whether it read any.
 */
export async function chooseColumnsByValue(binder: Binder, pool: RepairPool): Promise<boolean> {
  if (binder.choices || columnTestsIn(binder.statements).length === 0) return false;
  const bare = binder.withoutProgram();
  await bare.start();
  const { layout, plan } = bare.firstPartition;
  const { tests, testsOf } = testsByColumn(binder.statements, layout);
  const stats = columnStatsFor(plan, testsOf);
  const open = stats.filter(({ isCertain }) => !isCertain);
  if (open.length > 0) {
    await observeValues(bare, pool, {
      slots: open.map(({ column }) => column.slot),
      numbers: open.flatMap(({ column, readsNumbers }) => (readsNumbers ? column.slot : [])),
      observe: (index, batch, place) => open[index].addBatch(batch, place),
      isCertain: () => open.every(({ isCertain }) => isCertain),
    });
  }
  binder.choices = choicesFrom(tests, stats);
  return open.length > 0;
}
