import { slotsUsed } from "../../plan/logical/steps.js";
import { generateBranchless, handleName } from "./branchless.js";
import { type Code, js, Unit } from "../code.js";
import type { HandleColumns, LoopContext } from "./span-parts.js";

type ColumnLoop = (words: Int32Array, count: number, result: number, lists: readonly number[]) => void;

/** The steps of a program that only chooses, each as a loop over the columns that it needs. */
export interface ColumnWay {
  /** The word at which a slot's handles start once the steps have run. */
  resultOf(slot: number): number;
  /** Runs the steps on a window, and gives a function that takes back what they have counted. */
  run(words: Int32Array, count: number): () => void;
}

/**
 * Undefined for a program that does more than choose. A step that goes down its columns keeps few of them in the
 * processor's cache at a time, which a loop over the records of a wide table cannot.
 */
export function compileColumnWay(context: LoopContext, columns: HandleColumns): ColumnWay | undefined {
  const { steps, counter, target, isOnly } = context;
  if (!isOnly) return undefined;
  const unit = new Unit();
  const written = new Set<number>();
  const bodies = [];
  for (const step of steps) {
    const body = generateBranchless(
      { unit, steps: [step], counter },
      {
        ...target,
        assume: (call, slot) =>
          call.name === "read" && !written.has(slot) && columns.wordOf(slot) !== undefined,
        excludesNan: true,
      },
    );
    if (!body || step.kind !== "assign") return undefined;
    written.add(step.slot);
    bodies.push({ step, body });
  }

  const results = new Map<number, number>();
  const wordOf = (slot: number): number | undefined => results.get(slot) ?? columns.wordOf(slot);
  // Steps that differ only in their slots share a function, so that a wide table has few to optimise.
  const loops = new Map<string, { readonly index: number; readonly code: Code }>();
  const calls = bodies.map(({ step, body }) => {
    const slots = [...slotsUsed([step])];
    const reads = slots.map((slot, at) => js`let ${handleName(slot)} = words[from${at} + record];`);
    const code = js`(words, count, result, lists) => {
${slots.map((_, at) => js`const from${at} = lists[${at}];`)}
for (let record = 0; record < count; record++) {
${reads}
${body}
words[result + record] = ${handleName(step.slot)};
}
},`;
    const key = code.source.replace(/\bh(\d+)\b/g, (_, slot) => `h${slots.indexOf(Number(slot))}`);
    const loop = loops.get(key) ?? { index: loops.size, code };
    loops.set(key, loop);
    // A new list has only nulls, as a new column does.
    const lists = slots.map((slot) => wordOf(slot) ?? columns.add());
    const result = results.get(step.slot) ?? columns.add();
    results.set(step.slot, result);
    return { index: loop.index, result, lists };
  });
  const functions = unit.compile<ColumnLoop[]>(
    js`return [\n${[...loops.values()].map(({ code }) => code)}\n];`,
  );
  return {
    resultOf: (slot) => wordOf(slot) as number,
    run(words, count) {
      const before = counter?.counts.slice();
      for (const { index, result, lists } of calls) functions[index](words, count, result, lists);
      return () => before && counter?.counts.set(before);
    },
  };
}
