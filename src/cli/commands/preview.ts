import type { RowBatch } from "../../codegen/row-batch.js";
import { withDetails } from "../../core/errors.js";
import type { Job } from "../../exec/job.js";
import { type JobOptions, skipsBadRecords } from "../../exec/options.js";
import { Binder, type Partition } from "../../exec/partitions/binder.js";
import type { RowsResult } from "../../exec/passes/loop-task.js";
import type { RecordLocator } from "../../exec/passes/record-locator.js";
import { Scheduler } from "../../exec/passes/scheduler.js";
import { settleColumns } from "../../exec/passes/settle-columns.js";
import { parseSources } from "../../exec/program.js";
import { RunState } from "../../exec/run-state.js";
import { Pool } from "../../exec/threads/pool.js";
import { type Change, inRecordOrder } from "../../fills/batch/cell-batch.js";
import { inInsertedRecord } from "../../fills/batch/expansion.js";
import type { BlockInfo } from "../../formats/format.js";
import type { Plan, Rest, Row } from "../../plan/logical/plan.js";
import { hasOperator } from "../../language/walk.js";
import { WarningReporter } from "../../plan/logical/warnings/warnings.js";
import { looseTextOf } from "../../types/untyped/text.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { findHint } from "../disguised-null-hint.js";
import {
  type Cell,
  type Entry,
  type InputPreview,
  isChanged,
  type Preview,
  previewText,
} from "../display/preview-text.js";
import { print } from "../display/messages.js";

const MAX_ENTRIES = 10;

/** Runs the program until it has changed a few records, shows them, and writes nothing. */
export async function previewCommand(job: Job): Promise<void> {
  const { outDir, inPlace, union, onNote } = job.options;
  const onSample: Job["onSample"] = (columns, settings) => {
    const hint = findHint(columns, settings, job.program);
    if (hint !== undefined) onNote?.(hint);
  };
  // Inputs with outputs of their own need not share their columns, unless a fill runs on across them.
  const apart = (outDir !== undefined || inPlace) && !union && !parseSources(job.program).some(hasOperator);
  const preview: Preview = { inputs: [], read: 0, inserted: 0, shown: 0, whole: false };
  const warnings = new WarningReporter(job.options);
  try {
    for (const inputs of apart ? job.inputs.map((input) => [input]) : [job.inputs]) {
      const first = inputs[0] === job.inputs[0];
      if (preview.shown < MAX_ENTRIES)
        await gather({ ...job, inputs, onSample: first ? onSample : undefined }, preview, warnings);
    }
    preview.whole = preview.shown < MAX_ENTRIES;
  } finally {
    await Promise.all(job.inputs.map((input) => input.release()));
    // What came before a fault is still worth seeing.
    if (preview.whole || preview.shown > 0) await print(previewText(preview, job.inputs.length > 1));
  }
}

async function gather(job: Job, preview: Preview, warnings: WarningReporter): Promise<void> {
  const binder = await Binder.create(job, { readAll: true, watch: "audit" });
  let scheduler: Scheduler | undefined;
  try {
    await settleColumns(binder);
    await binder.start();
    scheduler = new Scheduler(new RunState(binder), new Pool(), {});
    await scheduler.prepare();
    let line = 0;
    for await (const event of scheduler.results(job.inputs, {})) {
      if (event.kind === "begin") {
        warnings.start(event.partition.plan);
        line = event.partition.reader.firstLine;
        preview.inputs.push(inputPreviewOf(event.partition));
      }
      if (event.kind !== "block") continue;
      const { rows, locator, lines } = event.payload as RowsResult;
      let index = 0;
      for (const entry of entriesOf(rows, event.partition, locator, line, job.options)) {
        if (!locator.ordinalOf?.(index++)) preview.read++;
        else if (entry) preview.inserted++;
        if (!entry) continue;
        preview.inputs[preview.inputs.length - 1].entries.push(entry);
        if (++preview.shown === MAX_ENTRIES) return;
      }
      event.block.free();
      line += lines;
    }
  } finally {
    await scheduler?.close();
    await binder.close();
  }
}

function inputPreviewOf({ input, plan }: Partition): InputPreview {
  const kept = new Set(plan.outputs.map((column) => column.input));
  // Which keys open records have is not known, so theirs are given as the program names them.
  const removed = plan.open
    ? plan.statements
        .filter(({ syntax }) => syntax.kind === "drop")
        .map(({ text }) => text.replace(/^drop\s*/i, ""))
    : [
        ...plan.inputs.filter((_, index) => !kept.has(index)).map(({ name }) => name),
        ...plan.steps.flatMap((step) =>
          step.kind === "nested" && step.step.kind === "remove" ? step.names : [],
        ),
      ];
  const renamed = plan.outputs.flatMap(({ name, input }) => {
    const old = plan.inputs[input]?.name ?? name;
    return old === name ? [] : [[old, name] as const];
  });
  return { file: input.name, removed, renamed, entries: [] };
}

/** One item for each record: what became of it, or undefined if nothing did. */
function* entriesOf(
  batch: RowBatch<BlockInfo>,
  { plan, input, format, reader }: Partition,
  locator: RecordLocator,
  firstLine: number,
  options: JobOptions,
): Generator<Entry | undefined> {
  const faults = new Map(batch.faults.map(({ index, error }) => [index, error]));
  const changes = new Map<number, Change[]>();
  for (const change of inRecordOrder(batch.changes)) {
    if (!changes.has(change.index)) changes.set(change.index, []);
    changes.get(change.index)?.push(change);
  }
  for (const [index, row] of batch.rows.entries()) {
    const cells = row && changes.has(index) ? cellsOf(row, plan, changes.get(index) ?? []) : [];
    const ordinal = locator.ordinalOf?.(index) ?? 0;
    const fault = faults.get(index);
    if (ordinal > 0 ? !row && !fault : row && !cells.some(isChanged)) {
      yield undefined;
      continue;
    }
    const line = firstLine + locator.lineOf(index);
    const error = fault && inInsertedRecord(fault, ordinal);
    if (error && !skipsBadRecords(options)) throw withDetails(error, { file: input.name, line });
    if (error && options.rejects === undefined) {
      const fatal = format.cannotSkip?.({ error, text: locator.textOf(index) }, reader.readSpec);
      if (fatal) throw withDetails(fatal, { file: input.name, line });
    }
    const outcome = error ? `rejected [${error.code}]` : "dropped";
    yield row
      ? { line, cells, isInserted: ordinal > 0 }
      : { line, outcome, text: ordinal > 0 ? "an inserted record" : locator.textOf(index) };
  }
}

const isPartOf = (path: string, column: string): boolean =>
  path.startsWith(`${column}.`) || path.startsWith(`${column}[`);

/** The record as it ends, with what each changed cell held at first. */
function cellsOf(row: Row, plan: Plan, changes: readonly Change[]): Cell[] {
  const cell = (name: string, value: Untyped, read: boolean): Cell => {
    const text = value === null || value === undefined ? null : looseTextOf(value, plan.settings);
    return { name, read, before: text, after: text };
  };
  const rest = row[plan.rest] as Rest | undefined;
  // Of an open record's keys, the outputs list only those that may change.
  const written = new Set(plan.outputs.map(({ name }) => name));
  const others = plan.open ? plan.inputs.filter(({ name }) => !written.has(name)) : [];
  const outputs = plan.outputs.map((column) => ({
    ...column,
    mentioned: plan.inputs[column.input]?.mentioned,
  }));
  const cells = [
    ...[...others, ...outputs]
      .filter(({ slot }) => row[slot] !== undefined)
      .map(({ name, slot, mentioned }) => cell(name, row[slot], mentioned ?? false)),
    ...(rest?.names.map((name, at) => cell(name, rest.values[at], false)) ?? []),
  ];
  const parts: Cell[] = [];
  const named = new Map<string, Cell[]>();
  for (const each of cells) named.set(each.name, [...(named.get(each.name) ?? []), each]);
  // Undoing the changes, the last first, also tells apart two columns of one name.
  for (const { column, before, after } of changes.toReversed()) {
    const sameNamed = named.get(column) ?? [];
    const target = sameNamed.findLast((each) => each.before === after) ?? sameNamed[0];
    if (target) {
      target.before = before;
    } else if (cells.some(({ name }) => isPartOf(column, name))) {
      parts.push({ name: column, read: true, before, after });
      named.set(column, parts.slice(-1));
    }
  }
  // Nested parts stand in for their column, whose earlier value is gone.
  const isShown = (whole: Cell): boolean =>
    isChanged(whole) || !parts.some(({ name }) => isPartOf(name, whole.name));
  return [...cells.filter(isShown), ...parts.reverse()];
}
