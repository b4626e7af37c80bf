// A fill along an axis in no order. The first pass sorts the cells by group and position, fills them, and keeps the
// new values. Later passes sort those by record and put them in their places. The records themselves are never moved.
import type { CellBatch } from "../batch/cell-batch.js";
import { NO_SYNTAX } from "../batch/cell-syntax.js";
import type { FillStep } from "../fill-step.js";
import { GapRule } from "../neighbour/gap-rule.js";
import type { NeighbourMethod } from "../neighbour/method.js";
import { type Operator, type OperatorContext, streamingOperator } from "../operator.js";
import type { ColumnCells } from "../series/column-cells.js";
import { Targets } from "../series/targets.js";
import { BucketSort, MAX_BUCKETS } from "./bucket-sort.js";
import { CellCollector } from "./cell-collector.js";
import { FillPlacer } from "./fill-placer.js";
import { FilledValues } from "./filled-values.js";
import { PageStore } from "./pages.js";
import { RecordLocator } from "./record-locator.js";
import { fillSorted } from "./sorted-series.js";

/** What the first pass found for one partition. */
interface PartitionFills {
  readonly values: FilledValues;
  /** By the number that the first pass gave each column. */
  readonly columns: readonly Pick<ColumnCells, "name">[];
  /** Whether any record was bad. Later passes must then read every value again, to find those. */
  readonly sawBadRecords: boolean;
}

/** Makes the operators of one statement, and keeps what the first has found for the others. */
export class UnsortedFill {
  private readonly partitions: PartitionFills[] = [];
  private readonly store: PageStore;

  constructor(
    private readonly step: FillStep,
    private readonly method: NeighbourMethod,
    context: OperatorContext,
  ) {
    this.store = new PageStore(context);
  }

  /** For the first pass. It fills nothing. */
  sorting(context: OperatorContext): Operator {
    const { step, method, store } = this;
    const targets = new Targets(step, context, method.computes);
    let state: { locator: RecordLocator; collector: CellCollector } | undefined;
    let passed = 0;
    let sawBadRecords = false;

    const collect = (batch: CellBatch): void => {
      const { locator, collector } = (state ??= {
        locator: new RecordLocator(step, context, batch),
        collector: new CellCollector(new BucketSort(store, batch.cells.syntax, MAX_BUCKETS)),
      });
      const faults = batch.findings.faults.length;
      targets.read(batch);
      locator.locate(batch, targets);
      sawBadRecords ||= batch.findings.faults.length > faults;
      collector.add(batch, targets.current, locator, passed);
      passed += batch.offsets.length;
    };

    const finish = (): void => {
      const rule = new GapRule(step, method, state?.locator.places);
      const sort = state?.collector.sort;
      const values = new FilledValues(store, sort?.syntax ?? NO_SYNTAX, passed);
      state = undefined;
      if (sort) fillSorted(sort, targets.known, rule, store, values);
      values.finish();
      this.partitions.push({ values, columns: targets.known, sawBadRecords });
      passed = 0;
      sawBadRecords = false;
    };

    return streamingOperator(collect, finish);
  }

  /** For the passes after that. It rejects the records that the first one did. */
  filling(context: OperatorContext): Operator {
    const { step, method } = this;
    const [trusting, checking] = [false, method.computes].map(
      (needsNumbers) => new Targets(step, context, needsNumbers),
    );
    let partition = 0;
    let placer: FillPlacer | undefined;
    let locator: RecordLocator | undefined;

    const fill = (batch: CellBatch): void => {
      const fills = this.partitions[partition];
      const targets = fills.sawBadRecords ? checking : trusting;
      targets.read(batch);
      if (fills.sawBadRecords) (locator ??= new RecordLocator(step, context, batch)).locate(batch, targets);
      (placer ??= new FillPlacer(fills.values, fills.columns, step.columns.length, targets)).place(batch);
    };

    return streamingOperator(fill, () => {
      partition++;
      placer = locator = undefined;
    });
  }

  /** Lets go of the values. */
  close(): void {
    this.store.close();
  }
}
