import { canGenerate, type Code, joined, js, quoted, Unit } from "../../codegen/code.js";
import { MAX_PARTS } from "../../codegen/expressions.js";
import { generate } from "../../codegen/generate.js";
import { Slots } from "../../codegen/slots.js";
import { compileSteps } from "../../codegen/steps.js";
import type { AnyRecord } from "../../language/builder/typing.js";
import type { OutputColumn, Plan, RecordStep } from "../../plan/logical/plan.js";
import { isDatetime } from "../../types/cast/coercion.js";
import { UNTYPED } from "../../types/data-type.js";
import { Typed } from "../../types/untyped/untyped.js";
import { RowMapper } from "./rows.js";
import { checkRecord, growableCopy, outward, readKey, writeKey } from "./values.js";

/** Gives the repaired copy of a record, or `undefined` if it is dropped. It throws for a bad record. */
export type RepairOne = (record: unknown) => AnyRecord | undefined;

/** For steps that need only their own record. */
export function compileSingle(steps: readonly RecordStep[], plan: Plan, interpret: boolean): RepairOne {
  const mapper = new RowMapper(plan);
  if (!interpret && canGenerate() && plan.slotCount <= MAX_PARTS) return generateSingle(steps, plan, mapper);
  const run = compileSteps(steps, plan, { interpret });
  return (record) => {
    const copy = mapper.copy(record);
    const row = mapper.read(copy);
    return run(row) ? mapper.write(row, copy) : undefined;
  };
}

/** Names that a plain object answers to without owning them. */
const isInherited = (name: string): boolean => name in Object.prototype;

/** The work of `RowMapper`, with each key written into the code so that the engine can specialise on it. */
function generateSingle(steps: readonly RecordStep[], plan: Plan, mapper: RowMapper): RepairOne {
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
  const shortcuts = [...constants]
    .slice(0, MAX_PARTS / 8)
    .filter(({ type }) => !isDatetime(type))
    .map((held) => [held, outward(held, UNTYPED, plan.settings)])
    .filter(([, value]) => typeof value !== "object")
    .map(([held, value]) => js`held === ${unit.refer(held)} ? ${unit.refer(value)} : `);
  const give = js`const give = (held, type) => typeof held !== "object" ? held : ${shortcuts} ${unit.refer(outward)}(held, type, ${unit.refer(plan.settings)});`;

  const reads = plan.inputs.map(({ name, slot }, input) => {
    const [key, held, filter] = [quoted(name), slots.at(slot), mapper.filters[input]];
    if (isInherited(name)) return js`${held} = ${unit.refer(readKey)}(copy, ${key}, ${unit.refer(filter)});`;
    const read = js`${held} = copy[${key}];\nif (${held} === undefined && ${key} in copy) ${held} = null;`;
    return filter ? js`${read}\n${held} = ${unit.refer(filter)}(${held});` : read;
  });
  const hasEveryOutput = joined(
    [true, ...plan.outputs.map(({ name }) => js`${quoted(name)} in record`)],
    js` && `,
  );
  const filled = plan.outputs.filter(({ written }) => written !== "assigned");

  function write({ name, type, slot, written }: OutputColumn): Code {
    const [key, held] = [quoted(name), slots.at(slot)];
    const value = js`give(${held}, ${unit.refer(type)})`;
    const store = isInherited(name)
      ? js`${unit.refer(writeKey)}(copy, ${key}, ${value});`
      : js`if (${held} === undefined) delete copy[${key}];\nelse copy[${key}] = ${value};`;
    return written === "assigned" ? store : js`if (${held} !== before${slot}) {\n${store}\n}`;
  }

  const rest = (code: (rest: Code) => Code): Code[] => (plan.rest < 0 ? [] : [code(slots.at(plan.rest))]);
  const work = js`${reads}
${rest((held) => js`${held} = ${unit.refer(mapper)}.readRest(copy);`)}
${filled.map(({ slot }) => js`const before${slot} = ${slots.at(slot)};`)}
${body}
${rest((held) => js`${unit.refer(mapper)}.writeRest(${held}, copy);`)}
${plan.outputs.map(write)}`;
  return unit.compile(js`${give}
return function (record) {
if (record?.constructor !== Object) ${unit.refer(checkRecord)}(record);
const copy = ${hasEveryOutput} ? { ...record } : ${unit.refer(growableCopy)}(record);
${slots.declarations()}
${helpers}
${work}
return copy;
};`);
}
