import { childrenOf, type Expr } from "../functions/expr.js";
import type { Assign, Parts, Plan, RecordStep } from "../plan/logical/plan.js";
import { expressionsOf } from "../plan/logical/steps.js";
import { isPlainNullTest } from "../plan/physical/planner.js";
import type { ChangeCounter } from "./change-counter.js";
import { type Code, js, type Piece, quoted, type Unit } from "./code.js";
import { Emitter, groupsOf, MAX_PARTS, type Target } from "./expressions.js";
import { survives } from "./interpret.js";
import { ValueParts } from "./nested/value-parts.js";
import { Slots } from "./slots.js";

export interface Generation {
  readonly unit: Unit;
  readonly plan: Pick<Plan, "rest" | "open" | "settings">;
  readonly slots: Slots;
  /** Plain values unless given. */
  readonly target?: Target;
  readonly counter?: ChangeCounter;
  /** The statement that gives up on a dropped record. */
  readonly drop: Code;
}

/** The parts that a loop sets between its reading and its writing of the slots. */
export interface Generated {
  /** Functions that the body calls. They can stand before a loop over records, after the slots' declarations. */
  readonly helpers: Code;
  /** Runs the steps. It throws for a bad record. */
  readonly body: Code;
}

const plainTarget = (unit: Unit): Target => ({
  constant: (value) => unit.refer(value),
  load: (held) => held,
});

/** A call makes much more code than a choice does, so a function that V8 is to optimise takes about this many. */
const MAX_CALLS = 24;

const callsIn = (expr: Expr): number =>
  childrenOf(expr).reduce((sum, child) => sum + callsIn(child), Number(expr.kind === "apply"));

function groupsByCalls(runs: readonly RecordStep[][]): RecordStep[][][] {
  const groups: RecordStep[][][] = [];
  let calls = Infinity;
  for (const alike of runs) {
    if (calls >= MAX_CALLS) {
      groups.push([]);
      calls = 0;
    }
    groups[groups.length - 1].push(alike);
    for (const expr of expressionsOf(alike[0])) calls += callsIn(expr);
  }
  return groups;
}

/** The one code generator: every format wraps what this gives. */
export function generate(steps: readonly RecordStep[], generation: Generation): Generated {
  const { unit, plan, slots, counter, target = plainTarget(unit) } = generation;
  const emitter = new Emitter(unit, target, slots);
  const emit = (expr: Expr, out: Code[]): Code => emitter.emit(target.rewrite?.(expr) ?? expr, out);

  /** What `ChangeCounter.write` does, written out. */
  function report({ slot, watch }: Assign, after: Code, key: Code): Piece {
    if (!watch || !counter) return [];
    const [before, counts, own] = [slots.at(slot), unit.refer(counter.counts), unit.refer(counter)];
    const start = counter.starts[watch.statement];
    const column = watch.column === undefined ? key : quoted(watch.column);
    const changed = (source: Piece): Code => js`${counts}[${start + 1} + ${source}]++;
${counter.audits ? js`${own}.record(${watch.statement}, ${source}, ${column}, ${before}, ${after});` : []}`;
    return js`if (${after} === null) {
${counts}[${start}]++;
if (${before} != null) { ${changed(0)} }
} else if (${before} == null || (${after} !== ${before} && !${own}.same(${before}, ${after}))) {
${changed(slots.at(watch.sourceSlot))}
}`;
  }

  function assign(step: Assign, key: Code, canBeAbsent = plan.open): Code {
    const out: Code[] = [];
    const slot = slots.at(step.slot);
    const after = emitter.fresh();
    out.push(js`const ${after} = ${emit(step.value, out)} ?? null;\n${report(step, after, key)}`);
    out.push(
      canBeAbsent && step.absent === "fill"
        ? js`if (${after} !== null || ${slot} !== undefined) ${slot} = ${after};`
        : js`${slot} = ${after};`,
    );
    return step.absent === "skip" ? js`if (${slot} !== undefined) {\n${out}\n}` : js`${out}`;
  }

  function eachKey(
    matches: (name: string) => boolean,
    write: (key: Code, value: Code) => Code,
    onlyNulls = false,
  ): Code {
    const [names, values] = [emitter.fresh(), emitter.fresh()];
    const [key, value] = [js`${names}[key]`, js`${values}[key]`];
    return js`const { names: ${names}, values: ${values} } = ${slots.at(plan.rest)};
for (let key = 0; key < ${names}.length; key++) {
if (${onlyNulls ? js`${value} !== null || ` : []}!${unit.refer(matches)}(${key})) continue;
${write(key, value)}
}`;
  }

  /** A loop over the parts of a value, with each in its slot. `write` is given the list and the part's number. */
  function eachPart(
    parts: Parts,
    key: Code,
    write: (list: Code, part: Code) => Piece,
  ): { list: Code; loop: Code } {
    const list = unit.refer(target.parts?.(parts) ?? new ValueParts(parts, plan.settings));
    const [part, count] = [emitter.fresh(), emitter.fresh()];
    const loop = js`for (let ${part} = 0, ${count} = ${list}.open(${slots.at(parts.slot)}, ${key}); ${part} < ${count}; ${part}++) {
${slots.at(parts.partSlot)} = ${list}.valueAt(${part});
${write(list, part)}
}`;
    return { list, loop };
  }

  function run(step: RecordStep, drop: Code, key: Code = js`""`): Code {
    const out: Code[] = [];
    switch (step.kind) {
      case "assign":
        return assign(step, key);
      case "remove":
        if (!step.when) return js`${slots.at(step.slot)} = undefined;`;
        out.push(js`if (${emit(step.when, out)} === true) ${slots.at(step.slot)} = undefined;`);
        break;
      case "filter":
        out.push(js`if (${emit(step.condition, out)} !== true) ${drop}`);
        break;
      case "verify":
        emit(step.test, out);
        break;
      case "dropna": {
        const [present, missing] = [emitter.fresh(), emitter.fresh()];
        const count = (test: Code): Code => js`if (${test}) ${missing}++; else ${present}++;`;
        out.push(js`let ${present} = 0, ${missing} = 0;`);
        const counted = (held: Code, optional: boolean, test: Code): Code =>
          optional ? js`if (${held} !== undefined) { ${count(test)} }` : count(test);
        for (const optional of [false, true]) {
          const plain = step.columns.filter(
            (column) => column.optional === optional && isPlainNullTest(column.missing),
          );
          out.push(slots.each(plain, ({ held }) => counted(held, optional, js`${held} == null`)));
        }
        for (const { slot, missing, optional } of step.columns)
          if (!isPlainNullTest(missing)) out.push(counted(slots.at(slot), optional, emit(missing, out)));
        for (const parts of step.nested) {
          const test: Code[] = [];
          test.push(count(emit(parts.missing, test)));
          out.push(eachPart(parts, key, () => test).loop);
        }
        if (step.rest)
          out.push(
            eachKey(
              step.rest,
              (_, value) => js`if (${value} !== undefined) { ${count(js`${value} === null`)} }`,
            ),
          );
        out.push(js`if (!${unit.refer(survives)}(${unit.refer(step.rule)}, ${present}, ${missing})) ${drop}`);
        break;
      }
      case "nested": {
        const inner = step.step;
        const { list, loop } = eachPart(step, key, (list, part) => [
          inner.kind === "assign" ? assign(inner, js`${list}.nameAt(${part})`, true) : run(inner, drop),
          js`${list}.set(${part}, ${slots.at(step.partSlot)});`,
        ]);
        return js`${loop}\n${slots.at(step.slot)} = ${list}.close();`;
      }
      case "each": {
        const slot = slots.at(step.slot);
        return eachKey(
          step.matches,
          (name, value) => js`${slot} = ${value};\n${run(step.step, drop, name)}\n${value} = ${slot};`,
          step.step.kind === "assign" && step.step.onlyFills,
        );
      }
    }
    return js`${out}`;
  }

  /** Steps that share a template are one loop. */
  function runAlike(alike: readonly RecordStep[], drop: Code): Code {
    const [first] = alike;
    if (alike.length === 1 || first.kind !== "assign" || !first.template) return run(first, drop);
    const { template } = first;
    const own = slots.at(template.slot);
    const columns = (alike as Assign[]).map(({ slot, watch }) => ({ slot, name: watch?.column ?? "" }));
    return slots.each(
      columns,
      ({ held, field }) =>
        js`${own} = ${held};\nif (${template.onlyFills ? js`${own} == null` : true}) {\n${assign(template, field("name"))}\n${held} = ${own};\n}`,
    );
  }

  const runs: RecordStep[][] = [];
  for (const step of steps) {
    const last = runs.at(-1)?.[0];
    const isAlike =
      slots.wide &&
      step.kind === "assign" &&
      last?.kind === "assign" &&
      step.template &&
      step.template === last.template;
    if (isAlike) runs[runs.length - 1].push(step);
    else runs.push([step]);
  }
  const outlined = (group: readonly RecordStep[][]): Code =>
    emitter.outline((out) => {
      for (const alike of group) out.push(runAlike(alike, js`return false;`));
      return js`true`;
    });
  const groups = groupsByCalls(runs);
  // Functions of their own cost a wide table nothing, since its slots are in an array anyhow.
  const body =
    runs.length <= MAX_PARTS * (slots.wide ? 1 : 4) && groups.length <= 4
      ? runs.map((alike) => runAlike(alike, generation.drop))
      : groups.flatMap(groupsOf).map((group) => js`if (!${outlined(group)}) ${generation.drop}`);
  return { helpers: js`${emitter.helpers}`, body: js`${body}` };
}
