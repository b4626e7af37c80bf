// Runs statements on a sample, through the analyzer, the operators and the interpreter that a repair uses.
import { compileSteps } from "../../codegen/steps.js";
import { asBadRecord } from "../../core/errors.js";
import { memoize } from "../../core/memo.js";
import { CellBatch, Findings } from "../../fills/batch/cell-batch.js";
import { ABSENT, Cells, NULL, type ParsedCells, UNREAD } from "../../fills/batch/cells.js";
import { OperatorChain } from "../../fills/operator.js";
import { singlePassOperator } from "../../fills/registry.js";
import { parseProgram } from "../../language/parser/parse.js";
import { analyze } from "../../plan/logical/analyze.js";
import type { Plan, Row } from "../../plan/logical/plan.js";
import { isRecordStep } from "../../plan/logical/steps.js";
import type { Sample, SampleColumn } from "../sample/sample.js";
import { columnsRead, type Fill, printFill } from "./fill.js";
import type { Fold } from "./folds.js";
import type { Target } from "./target.js";

/** The cells of some of a sample's columns, one record after another. */
interface Projection extends ParsedCells {
  readonly words: Int32Array;
  readonly offsets: Int32Array;
  planOf(statement: string): Plan;
}

const MAX_PROJECTIONS = 4;

function project(sample: Sample, columns: readonly SampleColumn[]): Projection {
  const { cells, size, settings } = sample;
  const parsed = cells.parsed as ParsedCells;
  const [width, fullWidth] = [columns.length, sample.columns.length];
  const words = new Int32Array(size * width * 2);
  const [values, forms] = [new Float64Array(size * width), new Uint8Array(size * width)];
  const offsets = new Int32Array(size);
  for (let record = 0, cell = 0; record < size; record++) {
    offsets[record] = cell;
    for (let index = 0; index < width; index++, cell++) {
      const from = record * fullWidth + columns[index].place;
      words[cell * 2] = cells.words[from * 2];
      words[cell * 2 + 1] = cells.words[from * 2 + 1];
      values[cell] = parsed.values[from];
      forms[cell] = parsed.forms[from];
    }
  }
  const { ansi, ...options } = settings;
  const layout = {
    kind: "table",
    columns: columns.map(({ facts: { name, type } }) => ({ name, type })),
    names: "keys",
  } as const;
  const planOf = memoize((text: string) =>
    analyze(parseProgram({ text }), layout, { ...options, noAnsi: !ansi }, { readAll: true }),
  );
  return { words, values, forms, offsets, planOf };
}

/** A copy of the cells without the fold's values. What a statement writes goes after the sample's own bytes. */
function batchOf(
  { cells: all }: Sample,
  columns: readonly SampleColumn[],
  projection: Projection,
  { hidden, models }: Fold,
): CellBatch {
  const [words, values, forms] = [
    projection.words.slice(),
    projection.values.slice(),
    projection.forms.slice(),
  ];
  for (let at = 0; at < hidden.length; at++) {
    for (let index = 0; index < columns.length; index++) {
      if (index > 0 && columns[index].codes[models[at]] !== 0) continue;
      const cell = hidden[at] * columns.length + index;
      words[cell * 2] = values[cell] = 0;
      words[cell * 2 + 1] = NULL;
      forms[cell] = UNREAD;
    }
  }
  const cells = new Cells(all.syntax, words, all.bytes, all.size, all.objects);
  cells.parsed = { values, forms };
  return new CellBatch(
    cells,
    projection.offsets.slice(),
    undefined,
    new Findings([], [], undefined, undefined, []),
  );
}

function runOperators({ steps, inputs, settings }: Plan, batch: CellBatch): void {
  const context = { settings, slots: inputs.map(({ slot }) => slot), audits: false, budget: 0 };
  const chain = new OperatorChain(
    steps.flatMap((step) => (step.kind === "fill" ? singlePassOperator(step, context) : [])),
  );
  Array.from(chain.push(batch));
  Array.from(chain.end());
  chain.close();
}

function runExpression(plan: Plan, { cells, offsets, findings }: CellBatch, records: Int32Array): void {
  const run = compileSteps(plan.steps.filter(isRecordStep), plan, { interpret: true });
  const row: Row = [];
  for (const record of records) {
    const first = offsets[record];
    if (cells.kind(first) > ABSENT) continue;
    plan.inputs.forEach(({ slot }, place) => (row[slot] = cells.get(first + place)));
    try {
      run(row);
      cells.set(first, row[plan.outputs[0].slot]);
    } catch (error) {
      findings.faults.push({ index: record, error: asBadRecord(error) });
      return;
    }
  }
}

export class FillRunner {
  private readonly projectionOf: (places: string) => Projection;

  constructor(private readonly target: Target) {
    const { sample } = target;
    const columnsAt = (places: string): SampleColumn[] =>
      places.split(",").map((place) => sample.columns[Number(place)]);
    this.projectionOf = memoize((places: string) => project(sample, columnsAt(places)), MAX_PROJECTIONS);
  }

  /**
   * Runs the statements with the fold's values hidden, and has `read` look at the target's cells in the `wanted`
   * records. It gives undefined if a statement finds a bad record.
   */
  run<Result>(
    fills: readonly Fill[],
    fold: Fold,
    wanted: Int32Array,
    read: (cells: Cells, wantedCells: Int32Array) => Result,
  ): Result | undefined {
    const { sample, column } = this.target;
    const columns = [...new Set([column, ...fills.flatMap(columnsRead)])];
    const projection = this.projectionOf(columns.map(({ place }) => place).join());
    const batch = batchOf(sample, columns, projection, fold);
    const { objects } = sample.cells;
    const ownObjects = objects.length;
    try {
      for (const fill of fills) {
        const plan = projection.planOf(printFill(fill, column.facts, fold.hidden));
        if (fill.method !== "with") runOperators(plan, batch);
        // A later statement may read any cell that this one fills.
        else runExpression(plan, batch, fill === fills.at(-1) ? wanted : sample.all);
        if (batch.findings.faults.length > 0) return undefined;
      }
      return read(
        batch.cells,
        wanted.map((record) => record * columns.length),
      );
    } finally {
      sample.cells.bytes = batch.cells.bytes;
      objects.length = ownObjects;
    }
  }
}
