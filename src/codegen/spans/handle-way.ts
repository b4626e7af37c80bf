import { slotsUsed } from "../../plan/logical/steps.js";
import { generateBranchless, handleName } from "./branchless.js";
import { type Code, js, type Piece } from "../code.js";
import type { LoopContext, SinkCode, SourceCode } from "./span-parts.js";

/** The way of a record through a program that only chooses, from a source that has its handles ready. */
export function handleWay(context: LoopContext, { handles }: SourceCode, sink: SinkCode, done: Code): Piece {
  const { slots, steps, reads, isOnly, target } = context;
  if (!handles || !sink.takesHandles || !isOnly || slots.wide) return [];
  const body = generateBranchless(context, {
    ...target,
    assume: (call, slot) => call.name === "read" && reads.has(slot),
    excludesNan: true,
  });
  if (!body) return [];
  const used = [...new Set([...reads, ...slotsUsed(steps)])];
  return js`{
${used.map((slot) => js`let ${handleName(slot)} = 0;`)}
${handles.reads}
if (${handles.test}) {
${[...reads].map((slot) => js`${slots.initial(slot)} = ${handleName(slot)};`)}
${body}
${used.map((slot) => js`${slots.at(slot)} = ${handleName(slot)};`)}
${sink.write}
${done}
}
}`;
}
