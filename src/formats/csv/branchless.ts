import { generateBranchless, handleName, nullMask } from "../../codegen/branchless.js";
import { type Code, joined, js, type Unit } from "../../codegen/code.js";
import type { Flattened } from "../forward.js";
import type { Assumption } from "../../codegen/intrinsics.js";
import type { SpanTarget } from "../../codegen/span-target.js";
import { type CellCode, copy, patches } from "./cell-code.js";
import { NullTest } from "./read/cells.js";
import type { CsvConversion } from "./dialect.js";
import type { Patcher } from "./write/patcher.js";
import type { CsvKernel, Window } from "./read/window.js";

/** The way of a plain record through a program that only chooses. */
export interface Branchless {
  /** Whether the current `record` may take it. */
  readonly test: Code;
  readonly code: Code;
  /** Checks the declared cells of a new window. */
  prepare(): void;
}

const asRead = (slot: number): Code => js`o${slot}`;
const spanOf = (handle: Code): Code => copy(js`words[${handle}] + 1`, js`words[${handle} + 1]`);

/** Both copies are always listed, and then counted or not. Handle 0 is an empty span. */
const CELLS: CellCode = {
  append: (slot) => spanOf(handleName(slot)),
  replace: (slot, start, end) => js`cell = -(${handleName(slot)} ^ ${asRead(slot)}) >> 31;
${copy(js`from`, start)}
${spanOf(handleName(slot))}
next -= 4 & ~cell;
from ^= (from ^ ${end}) & cell;`,
};

function reads({ plan, readSpec, positions }: CsvConversion, unit: Unit): Code[] {
  return plan.inputs.flatMap(({ slot, tokens }, input) => {
    if (slot < 0) return [];
    if (positions[input] < 0) return js`const ${asRead(slot)} = 0;`;
    const test = new NullTest(readSpec.dialect, tokens, plan.strictNulls);
    return js`cell = first + ${positions[input]}; start = words[cell] + 1;
const ${asRead(slot)} = ${handleName(slot)} = ${unit.refer(test.suspects)}[bytes[start]] !== 0 && ${unit.refer(test)}.matches(bytes, start, words[cell + 1])
  ? 0 : cell & ~${nullMask(js`words[cell + 1] - start`)};`;
  });
}

export function branchless(
  conversion: CsvConversion,
  flat: Flattened,
  window: Window,
  patcher: Patcher,
  target: SpanTarget,
  unit: Unit,
): Branchless | undefined {
  const { plan, positions, readSpec } = conversion;
  const assumed = new Map<number, Assumption>();
  const body = generateBranchless(flat.steps, {
    ...target,
    assume(call, slot) {
      const assumption = target.assumptionOf(call);
      const position = positions[plan.inputs.findIndex((input) => input.slot === slot)] ?? -1;
      if (assumption && position >= 0 && !assumed.get(position)?.exact) assumed.set(position, assumption);
      return assumption !== undefined;
    },
  });
  const writes = patches(conversion, patcher, CELLS);
  if (!body || !writes || flat.memory.length > 0) return undefined;

  const kernel = window.spans.kernel as CsvKernel;
  const point = (plan.settings.decimalComma ? "," : ".").charCodeAt(0);
  const handles = Array.from({ length: flat.plan.slotCount }, (_, slot) => js`${handleName(slot)} = 0`);
  return {
    test:
      assumed.size > 0 ? js`plain && words[record + ${unit.refer(window)}.maskDistance] === 0` : js`plain`,
    code: js`let ${joined(handles)};\n${reads(conversion, unit)}\n${body}\n${writes}`,
    prepare() {
      if (assumed.size === 0) return;
      const { firstRecord, endRecord, firstCell, maskDistance } = window;
      window.spans.words.fill(0, firstRecord + maskDistance, endRecord + maskDistance);
      for (const [position, { size, exact }] of assumed) {
        const place = [
          firstRecord,
          endRecord,
          firstCell,
          maskDistance,
          readSpec.width + readSpec.spare - position,
        ] as const;
        if (size) kernel.validateNumbers(...place, ...size, Number(exact), point);
        else kernel.validateDates(...place);
      }
    },
  };
}
