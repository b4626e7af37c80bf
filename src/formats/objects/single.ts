import { type Code, js, Unit } from "../../codegen/code.js";
import { MAX_PARTS } from "../../codegen/expressions.js";
import { generate } from "../../codegen/generate.js";
import { Slots } from "../../codegen/slots.js";
import { compileSteps } from "../../codegen/steps.js";
import type { AnyRecord } from "../../language/builder/typing.js";
import type { OutputColumn, Plan, RecordStep } from "../../plan/logical/plan.js";
import { canBeCarried, type LoopSteps, stepsOf } from "../../plan/physical/inline-fills.js";
import { isDatetime } from "../../types/cast/coercion.js";
import { UNTYPED } from "../../types/data-type.js";
import { Typed, type Untyped } from "../../types/untyped/untyped.js";
import { canGenerateKeys, copyCode, readCode, writeCode } from "./key-code.js";
import { RowMapper } from "./rows.js";
import { outward } from "./values.js";

/** Gives the repaired copy of a record, or `undefined` if it is dropped. It throws for a bad record. */
export type RepairOne = (record: unknown) => AnyRecord | undefined;

/**
 * For a program that settles each record as it comes; undefined for any other. What it gives makes the function of
 * one run, which carries the last values of simple `forward` fills.
 */
export function compileSingle(plan: Plan, interpret: boolean): (() => RepairOne) | undefined {
  if (plan.steps.some((step) => step.kind === "complete" || (step.kind === "fill" && !canBeCarried(step))))
    return undefined;
  const { steps, carried } = stepsOf(plan, { start: 0, end: plan.steps.length });
  const mapper = new RowMapper(plan);
  if (!interpret && canGenerateKeys(plan) && carried.length <= MAX_PARTS)
    return generateSingle({ steps, carried }, plan, mapper);
  if (carried.length > 0) return undefined;
  const run = compileSteps(steps, plan, { interpret });
  return () => (record) => {
    const copy = mapper.copy(record);
    const row = mapper.read(copy);
    return run(row) ? mapper.write(row, copy) : undefined;
  };
}

/** Gives whether any step treats a slot's absent key and its null differently. */
function absenceTest(steps: readonly RecordStep[]): (slot: number) => boolean {
  const isPlain = ({ kind }: RecordStep): boolean =>
    kind === "assign" || kind === "filter" || kind === "verify";
  if (!steps.every(isPlain)) return () => true;
  const slots = new Set(
    steps.flatMap((step) => (step.kind === "assign" && step.absent !== "write" ? step.slot : [])),
  );
  return (slot) => slots.has(slot);
}

function generateSingle({ steps, carried }: LoopSteps, plan: Plan, mapper: RowMapper): () => RepairOne {
  const unit = new Unit();
  const constants = new Set<Typed>();
  const constant = (value: unknown): Code => {
    if (value instanceof Typed) constants.add(value);
    return unit.refer(value);
  };
  const target = { constant, load: (held: Code) => held };
  const slots = new Slots(unit, plan, new Set(plan.inputs.map(({ slot }) => slot)));
  const { helpers, body } = generate(steps, { unit, plan, slots, target, drop: js`return undefined;` });

  // The steps hold a constant with its type, which later ones may need. Its outward form is made here, once,
  // unless it is an object, which records must not share.
  const constantCases = [...constants]
    .slice(0, MAX_PARTS / 8)
    .filter(({ type }) => !isDatetime(type))
    .map((held) => [held, outward(held, UNTYPED, plan.settings)])
    .filter(([, value]) => typeof value !== "object")
    .map(([held, value]) => js`held === ${unit.refer(held)} ? ${unit.refer(value)} : `);
  const give = js`const give = (held, type) => typeof held !== "object" ? held : ${constantCases} ${unit.refer(outward)}(held, type, ${unit.refer(plan.settings)});`;

  const tellsAbsent = absenceTest(steps);
  const reads = plan.inputs.map(({ name, slot }, input) =>
    readCode(unit, name, mapper.filters[input], slots.at(slot), tellsAbsent(slot)),
  );
  const filled = plan.outputs.filter(({ written }) => written !== "assigned");

  function write(output: OutputColumn): Code {
    const { slot, written } = output;
    const store = writeCode(unit, output, slots.at(slot));
    return written === "assigned" ? store : js`if (${slots.at(slot)} !== before${slot}) {\n${store}\n}`;
  }

  const rest = (code: (rest: Code) => Code): Code[] => (plan.rest < 0 ? [] : [code(slots.at(plan.rest))]);
  const work = js`${reads}
${rest((held) => js`${held} = ${unit.refer(mapper)}.readRest(copy);`)}
${filled.map(({ slot }) => js`const before${slot} = ${slots.at(slot)};`)}
${body}
${rest((held) => js`${unit.refer(mapper)}.writeRest(${held}, copy);`)}
${plan.outputs.map(write)}`;
  // A later step may drop the record or find it bad, and its values are carried all the same.
  const carrying = js`${carried.map((slot, index) => js`${slots.at(slot)} = carry[${index}];`)}
try {
${work}
} finally {
${carried.map((slot, index) => js`carry[${index}] = ${slots.at(slot)};`)}
}`;
  const withCarry = unit.compile<(carry: Untyped[]) => RepairOne>(js`${give}
return (carry) => function (record) {
${copyCode(unit, plan)}
${slots.declarations()}
${helpers}
${carried.length > 0 ? carrying : work}
return copy;
};`);
  // V8 specialises a closure only while it is the only one of its code.
  const shared = carried.length === 0 ? withCarry([]) : undefined;
  return () => shared ?? withCarry(carried.map(() => null));
}
