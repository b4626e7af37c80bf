import { RowLoop } from "../../src/codegen/row-loop.js";
import { OperatorFactory } from "../../src/exec/passes/operators.js";
import { OperatorChain, streamingOperator } from "../../src/fills/operator.js";
import { stepsOf } from "../../src/plan/physical/inline-fills.js";
import { planPhysically } from "../../src/plan/physical/planner.js";
import { deserialize, serialize } from "node:v8";
import { parseProgram } from "../../src/language/parser/parse.js";
import { analyze } from "../../src/plan/logical/analyze.js";
import { UNTYPED } from "../../src/types/data-type.js";
import { looseTextOf } from "../../src/types/untyped/text.js";
import { Cell } from "../../src/types/untyped/untyped.js";

/** A plan over a table with these column names, or over open records if there are none. */
export function planOf(program, names, options = {}, analyzeOptions = {}) {
  const columns = names?.map((name) => ({ name, type: UNTYPED }));
  const layout = columns ? { kind: "table", columns, names: "headings" } : { kind: "open" };
  return analyze(parseProgram({ text: program }), layout, options, { readAll: true, ...analyzeOptions });
}

/** A spill that clones as the real one does, and counts what it is given. */
export function memorySpill(budget) {
  const spill = {
    budget,
    puts: 0,
    live: 0,
    close() {},
    put(data) {
      const bytes = serialize(data);
      spill.puts++;
      spill.live++;
      const discard = () => void spill.live--;
      return { discard, read: () => deserialize(bytes), take: () => (discard(), deserialize(bytes)) };
    },
  };
  return spill;
}

const cellOf = (text) =>
  typeof text === "string" ? new Cell(text.replace(/^"(.*)"$/, "$1"), text, false) : text;

function rowsOf(plan, records) {
  return records.map((record) => {
    const row = new Array(plan.slotCount).fill(undefined);
    for (const { name, slot } of plan.inputs) if (slot >= 0) row[slot] = cellOf(record[name]);
    if (plan.rest >= 0) {
      const names = Object.keys(record).filter((name) => !plan.inputs.some((input) => input.name === name));
      row[plan.rest] = { names, values: names.map((name) => cellOf(record[name])) };
    }
    return row;
  });
}

export function recordsOf(plan, { rows, origin }) {
  return rows.flatMap((row, index) => {
    if (row === null) return [];
    const record = { ...origin[index] };
    const set = (name, value) => {
      if (value === undefined) delete record[name];
      else if (value === null || typeof value === "number") record[name] = value;
      else record[name] = value instanceof Cell ? value.spelling : looseTextOf(value, plan.settings);
    };
    if (plan.rest >= 0) row[plan.rest].names.forEach((name, at) => set(name, row[plan.rest].values[at]));
    for (const { name, slot } of plan.outputs) if (slot >= 0) set(name, row[slot]);
    return [record];
  });
}

/** A pipeline for each pass of the plan. Each loop reads its records anew, as it does from a block. */
export function pipelinesOf(plan, { interpret = true, reread = false, spill = memorySpill(Infinity) } = {}) {
  const factory = new OperatorFactory(plan, undefined, spill);
  const { passes } = planPhysically(
    { ...plan, deterministic: reread },
    { sink: { kind: "rows", needsRows: "a test" }, perPartition: true },
  );
  return passes.map((pass) => () => {
    const loops = pass.stages.map(
      ({ loop }) =>
        new RowLoop(plan, loop, stepsOf(plan, loop).steps, { interpret, watches: pass.purpose === "write" }),
    );
    const run = (stage, origin, incoming) => {
      const rows = rowsOf(plan, origin.records);
      const findings = loops[stage].apply(rows, [], incoming);
      return { ...loops[stage].store(rows, findings), origin, rows };
    };
    const chain = new OperatorChain(
      pass.stages.flatMap((stage, index) => [
        ...(index > 0
          ? [streamingOperator((batch) => Object.assign(batch, run(index, batch.origin, batch)))]
          : []),
        ...factory.operatorsFor(pass, stage),
      ]),
    );
    function* finished(batches) {
      for (const { rows, origin, findings } of batches) yield { ...findings, rows, origin: origin.records };
    }
    return {
      push: (records) => finished(chain.push(run(0, { records, size: 200, spill() {} }))),
      end: () => finished(chain.end()),
      close() {
        chain.close();
        if (pass.purpose === "write") factory.close();
      },
    };
  });
}

/** Takes partitions of chunks of records through every pass, and gives the batches of the last. */
export function runPasses(plan, partitions, options) {
  const feed = (pipeline) => {
    const batches = partitions.flatMap((chunks) => [
      ...chunks.flatMap((records) => [...pipeline.push(records)]),
      ...pipeline.end(),
    ]);
    pipeline.close();
    return batches;
  };
  return pipelinesOf(plan, options)
    .map((start) => feed(start()))
    .at(-1);
}

/** Columns given as words, `_` for null, to records. */
export function table(columns) {
  const entries = Object.entries(columns).map(([name, cells]) => [name, cells.split?.(" ") ?? cells]);
  return entries[0][1].map((_, index) =>
    Object.fromEntries(entries.map(([name, cells]) => [name, cells[index] === "_" ? null : cells[index]])),
  );
}

/** Column `v` after a program, as words, with the class of its error in place of a bad record. */
export function filled(program, columns, options = {}) {
  const given = typeof columns === "string" ? { v: columns } : columns;
  const plan = planOf(program, Object.keys(given), options);
  const batches = runPasses(plan, [table(given).map((record) => [record])]);
  return batches.map((batch) => batch.faults[0]?.error.code ?? recordsOf(plan, batch)[0].v ?? "_").join(" ");
}
