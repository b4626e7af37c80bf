// The work of `RowMapper`, with each key written into the code so that the engine can specialise on it.
import { canGenerate, type Code, joined, js, quoted, Unit } from "../../codegen/code.js";
import { MAX_PARTS } from "../../codegen/expressions.js";
import type { OutputColumn, Plan } from "../../plan/logical/plan.js";
import { RowMapper } from "./rows.js";
import { checkRecord, growableCopy, outward, readKey, type TokenFilter, writeKey } from "./values.js";

export const canGenerateKeys = (plan: Plan): boolean =>
  canGenerate() && plan.open && plan.slotCount <= MAX_PARTS && plan.tokenGlobs.length === 0;

/** Names that a plain object answers to without owning them. */
const isInherited = (name: string): boolean => name in Object.prototype;

/** Declares `copy`, a copy of `record`. */
export function copyCode(unit: Unit, { outputs }: Plan): Code {
  const hasEveryOutput = joined(
    [true, ...outputs.map(({ name }) => js`${quoted(name)} in record`)],
    js` && `,
  );
  return js`if (record?.constructor !== Object) ${unit.refer(checkRecord)}(record);
const copy = ${hasEveryOutput} ? { ...record } : ${unit.refer(growableCopy)}(record);`;
}

/** Sets `held` to a key of `copy`. Unless it `tellsAbsent`, a null may be `undefined`, which spares a second look. */
export function readCode(
  unit: Unit,
  name: string,
  filter: TokenFilter | undefined,
  held: Code,
  tellsAbsent = true,
): Code {
  const key = quoted(name);
  if (isInherited(name)) return js`${held} = ${unit.refer(readKey)}(copy, ${key}, ${unit.refer(filter)});`;
  const read = js`${held} = copy[${key}];\n${tellsAbsent ? js`if (${held} === undefined && ${key} in copy) ${held} = null;` : []}`;
  return filter ? js`${read}\n${held} = ${unit.refer(filter)}(${held});` : read;
}

/** Sets a key of `copy` to `held`, in the form that the function `give` makes of it. */
export function writeCode(unit: Unit, { name, type }: OutputColumn, held: Code): Code {
  const [key, value] = [quoted(name), js`give(${held}, ${unit.refer(type)})`];
  return isInherited(name)
    ? js`${unit.refer(writeKey)}(copy, ${key}, ${value});`
    : js`if (${held} === undefined) delete copy[${key}];\nelse copy[${key}] = ${value};`;
}

export function generateMapper(plan: Plan, mapper: RowMapper): Pick<RowMapper, "copy" | "read" | "write"> {
  const unit = new Unit();
  const at = (slot: number): Code => js`row[${slot}]`;
  const rest = (code: Code): Code[] => (plan.rest < 0 ? [] : [code]);
  const write = (output: OutputColumn): Code => {
    const { name, slot, input, written } = output;
    const store = writeCode(unit, output, at(slot));
    if (written === "assigned") return store;
    return js`${readCode(unit, name, mapper.filters[input], js`before`)}\nif (${at(slot)} !== before) {\n${store}\n}`;
  };
  return unit.compile(js`const give = (held, type) => typeof held !== "object" ? held : ${unit.refer(outward)}(held, type, ${unit.refer(plan.settings)});
return {
copy(record) {
${copyCode(unit, plan)}
return copy;
},
read(copy) {
const row = [${joined(
    Array.from({ length: plan.slotCount }, () => js`undefined`),
    js`, `,
  )}];
${plan.inputs.map(({ name, slot }, input) => readCode(unit, name, mapper.filters[input], at(slot)))}
${rest(js`${at(plan.rest)} = ${unit.refer(mapper)}.readRest(copy);`)}
return row;
},
write(row, copy) {
let before;
${rest(js`${unit.refer(mapper)}.writeRest(${at(plan.rest)}, copy);`)}
${plan.outputs.map(write)}
return copy;
},
};`);
}
