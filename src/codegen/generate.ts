import type { Expr } from "../functions/expr.js";
import type { Assign, Plan, RecordStep } from "../plan/logical/plan.js";
import { type Code, joined, js, quoted, type Unit } from "./code.js";
import { Emitter, groupsOf, MAX_PARTS, slotName, type Target } from "./expressions.js";
import { survives } from "./interpret.js";
import type { ChangeCounter } from "./change-counter.js";

export interface Generation {
  readonly unit: Unit;
  readonly plan: Pick<Plan, "slotCount" | "rest" | "watch" | "open">;
  /** Plain values unless given. */
  readonly target?: Target;
  readonly counter?: ChangeCounter;
  /** The statement that gives up on a dropped record. */
  readonly drop: Code;
}

/** The parts that a format sets around its own reading and writing of the variables `slotName(slot)`. */
export interface Generated {
  /** Declares every slot, as `undefined`. It can stand before a loop over records. */
  readonly declarations: Code;
  /** Runs the steps. It throws for a bad record. */
  readonly body: Code;
}

/** Each slot is a variable of the generated function, and too many of those overflow the stack. */
export const isTooWide = ({ slotCount }: Pick<Plan, "slotCount">): boolean => slotCount > 10_000;

const plainTarget = (unit: Unit): Target => ({
  constant: (value) => unit.refer(value),
  load: (held) => held,
});

/** The one code generator: every format wraps what this gives. */
export function generate(steps: readonly RecordStep[], generation: Generation): Generated {
  const { unit, plan, counter, target = plainTarget(unit) } = generation;
  const emitter = new Emitter(unit, target);
  const emit = (expr: Expr, out: Code[]): Code => emitter.emit(target.rewrite?.(expr) ?? expr, out);

  function report({ slot, watch }: Assign, after: Code, key: Code): Code[] {
    if (!watch || !counter) return [];
    const before = slotName(slot);
    const read =
      plan.watch === "audit"
        ? (held: Code) => js`${held} != null`
        : () => js`${before} != null && ${after} != null`;
    const values = [before, after].map((held) => js`${read(held)} ? ${target.load(held)} : ${held}`);
    const column = watch.column === undefined ? key : quoted(watch.column);
    const call = js`${unit.refer(counter)}.write(${watch.statement}, ${slotName(watch.sourceSlot)}, ${column}, ${joined(values)});`;
    return [js`if (${after} === null || ${after} !== ${before}) ${call}`];
  }

  function assign(step: Assign, key: Code): Code {
    const out: Code[] = [];
    const slot = slotName(step.slot);
    const after = emitter.fresh();
    out.push(js`const ${after} = ${emit(step.value, out)} ?? null;`, ...report(step, after, key));
    out.push(
      plan.open && step.absent === "fill"
        ? js`if (${after} !== null || ${slot} !== undefined) ${slot} = ${after};`
        : js`${slot} = ${after};`,
    );
    return step.absent === "skip" ? js`if (${slot} !== undefined) {\n${out}\n}` : js`${out}`;
  }

  function eachKey(matches: (name: string) => boolean, write: (key: Code, value: Code) => Code): Code {
    const rest = slotName(plan.rest);
    const key = js`${rest}.names[key]`;
    return js`for (let key = 0; key < ${rest}.names.length; key++) {\nif (!${unit.refer(matches)}(${key})) continue;\n${write(key, js`${rest}.values[key]`)}\n}`;
  }

  function run(step: RecordStep, drop: Code, key: Code = js`""`): Code {
    const out: Code[] = [];
    switch (step.kind) {
      case "assign":
        return assign(step, key);
      case "remove":
        return js`${slotName(step.slot)} = undefined;`;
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
        for (const column of step.columns) {
          const counted = count(emit(column.missing, out));
          out.push(
            column.optional ? js`if (${slotName(column.slot)} !== undefined) { ${counted} }` : counted,
          );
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
      case "each": {
        const slot = slotName(step.slot);
        return eachKey(
          step.matches,
          (name, value) => js`${slot} = ${value};\n${run(step.step, drop, name)}\n${value} = ${slot};`,
        );
      }
    }
    return js`${out}`;
  }

  const outlined = (group: readonly RecordStep[]): Code =>
    emitter.outline((out) => {
      for (const step of group) out.push(run(step, js`return false;`));
      return js`true`;
    });
  const body =
    steps.length <= MAX_PARTS * 4
      ? steps.map((step) => run(step, generation.drop))
      : groupsOf(steps).map((group) => js`if (!${outlined(group)}) ${generation.drop}`);
  const slots = Array.from({ length: plan.slotCount }, (_, slot) => slotName(slot));
  return {
    declarations: js`${slots.length > 0 ? [js`let ${joined(slots)};`, ...emitter.helpers] : emitter.helpers}`,
    body: js`${body}`,
  };
}
