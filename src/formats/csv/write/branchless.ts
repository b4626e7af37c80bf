import { generateBranchless, handleName, nullMask } from "../../../codegen/spans/branchless.js";
import { type Code, js, type Piece } from "../../../codegen/code.js";
import type { Assumption } from "../../../codegen/intrinsics/rewrite.js";
import type { LoopContext } from "../../../codegen/spans/span-parts.js";
import { slotsUsed } from "../../../plan/logical/steps.js";
import { type CsvConversion, isDump } from "../dialect.js";
import { type CsvSource, differsFromNull } from "../read/source.js";
import type { CsvKernel } from "../read/scanning/window.js";
import { type CellCode, copy, copyHandle } from "./patch-code.js";
import type { Patcher } from "./patcher.js";

/** The way of a plain record through a program that only chooses. */
export interface Branchless {
  /** Whether the current `record` may take it. */
  readonly test: Code;
  readonly code: Code;
  /** Checks the declared cells of a new window. */
  prepare(): void;
}

export const asRead = (slot: number): Code => js`o${slot}`;

/** Both copies are always listed, and then counted or not. Handle 0 is an empty span. */
export function withoutBranches({ nullHandle }: Patcher): CellCode {
  const append = ({ slot = 0 }): Code =>
    nullHandle > 0
      ? js`start = ${handleName(slot)} | (${nullHandle} & ${nullMask(handleName(slot))});\n${copyHandle(js`start`)}`
      : copyHandle(handleName(slot));
  return {
    append,
    replace: ({ slot = 0 }, start, end) => js`cell = -(${handleName(slot)} ^ ${asRead(slot)}) >> 31;
${copy(js`from`, start)}
${append({ slot })}
next -= 4 & ~cell;
from ^= (from ^ ${end}) & cell;`,
  };
}

function reads(source: CsvSource, { unit, reads }: LoopContext): Code[] {
  const { dialect } = source.window;
  const edge = dialect.padded ? js`words[cell + 1] - 1` : js`start`;
  // Of a cell that is null without a token, this is 0.
  const presence = isDump(dialect)
    ? differsFromNull(js`start`, js`words[cell + 1]`)
    : js`words[cell + 1] - start`;
  return source.columnsRead(reads).flatMap(({ test, columns }) =>
    columns.map(({ slot, position }) => {
      if (position < 0) return js`const ${asRead(slot)} = 0;`;
      return js`cell = first + ${position}; start = words[cell] + 1;
const ${asRead(slot)} = ${handleName(slot)} = ${unit.refer(test.suspects)}[bytes[${edge}]] !== 0 && ${unit.refer(test)}.matches(bytes, start, words[cell + 1])
  ? 0 : cell & ~${nullMask(presence)};`;
    }),
  );
}

export function branchless(
  conversion: CsvConversion,
  source: CsvSource,
  writes: Piece,
  context: LoopContext,
): Branchless | undefined {
  const { unit, slots, target, steps, isOnly } = context;
  const { window } = source;
  if (!isOnly || slots.wide) return undefined;
  const { plan, positions, readSpec } = conversion;
  const assumed = new Map<number, Assumption>();
  const body = generateBranchless(context, {
    ...target,
    assume(call, slot) {
      // The kernel's checks know neither padding nor that an empty cell of a dump is a value.
      if (window.dialect.name) return false;
      const assumption = target.assumptionOf(call);
      const position = positions[plan.inputs.findIndex((input) => input.slot === slot)] ?? -1;
      if (assumption && position >= 0 && !assumed.get(position)?.exact) assumed.set(position, assumption);
      return assumption !== undefined;
    },
  });
  if (!body) return undefined;

  const kernel = window.spans.kernel as CsvKernel;
  const point = (plan.settings.decimalComma ? "," : ".").charCodeAt(0);
  const handles = [...new Set([...context.reads, ...slotsUsed(steps)])].map(
    (slot) => js`let ${handleName(slot)} = 0;`,
  );
  return {
    test:
      assumed.size > 0 ? js`plain && words[record + ${unit.refer(window)}.maskDistance] === 0` : js`plain`,
    code: js`${handles}\n${reads(source, context)}\n${body}\n${writes}`,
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
