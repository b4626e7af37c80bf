import { type Code, js, Unit } from "../../codegen/code.js";
import { slotName } from "../../codegen/expressions.js";
import { generate } from "../../codegen/generate.js";
import type { ChangeCounter } from "../../codegen/change-counter.js";
import type { Plan, Rest } from "../../plan/logical/plan.js";
import { Json, type Untyped } from "../../types/untyped/untyped.js";
import type { Flattened } from "../forward.js";
import { decodeLosslessly, encodeLosslessly } from "../../kernel/lossless.js";
import { spanTarget } from "../../codegen/span-target.js";
import { LETTER_N } from "./bytes.js";
import { HIT_SIZE } from "./read/indexer.js";
import { FOUND, type KernelIndexer } from "./read/kernel-indexer.js";
import { KEEP, type Patcher } from "./write/patcher.js";
import { tokenTest, type TokenTest } from "./read/tokens.js";

/** Runs the program on the object that was scanned last, sets the patcher's edits, and says whether it is kept. */
export type Repair = (bytes: Buffer, words: Int32Array, seen: Uint8Array, memory: Untyped[]) => boolean;

const found = (id: number): Code => js`f${id}`;

/** Sets each slot to its value's handle, to null, or to undefined for an absent key. */
function reads(plan: Plan, unit: Unit): Code[] {
  return plan.inputs.map(({ slot, tokens }, id) => {
    const handle = found(id);
    const start = js`words[${handle}] + 1`;
    const test = tokenTest(tokens);
    const isToken = test ? js` || ${unit.refer(test)}(bytes, ${start}, words[${handle} + 1])` : [];
    return js`const ${handle} = words[${FOUND + id}];
if (${handle} !== 0) {
  seen[${id}] = 1;
  ${slotName(slot)} = bytes[${start}] === ${LETTER_N}${isToken} ? null : ${handle};
}`;
  });
}

function writes(plan: Plan, unit: Unit, patcher: Patcher): Code[] {
  return plan.outputs.map(({ input, slot, written }) => {
    const held = slotName(slot);
    return js`${unit.refer(patcher.edits)}[${input}] = typeof ${held} === "number"
  ? (${held} === ${found(input)} ? ${KEEP} : ${held})
  : ${unit.refer(patcher)}.editOf(${held}, ${written === "assigned"});`;
  });
}

/** The keys that only a glob reaches, as handles. One object serves for every record. */
class Others implements Rest {
  names: readonly string[] = [];
  readonly values: Untyped[] = [];
  private readonly asRead: Untyped[] = [];
  private readonly isToken: TokenTest | undefined;
  private readonly wanted: number;

  constructor(
    plan: Plan,
    private readonly indexer: KernelIndexer,
    private readonly patcher: Patcher,
  ) {
    this.isToken = tokenTest(plan.tokens);
    this.wanted = plan.inputs.length;
  }

  read(bytes: Buffer, words: Int32Array): Rest {
    const { hits, firstHit, lastHit, others } = this.indexer;
    for (let hit = firstHit; hit < lastHit; hit += HIT_SIZE) {
      const other = hits[hit] - this.wanted;
      if (other < 0) continue;
      const start = hits[hit + 2] + 1;
      const end = hits[hit + 3];
      let value: Untyped = null;
      if (bytes[start] !== LETTER_N && !this.isToken?.(bytes, start, end)) {
        value = hits === words ? hit + 2 : new Json(decodeLosslessly(bytes, start, end));
      }
      this.values[other] = this.asRead[other] = value;
    }
    this.names = others;
    return this;
  }

  write(): void {
    const { patcher, values, asRead, wanted } = this;
    for (let other = 0; other < this.names.length; other++) {
      const value = values[other];
      patcher.edits[wanted + other] =
        value === asRead[other] ? KEEP : typeof value === "number" ? value : patcher.editOf(value, false);
    }
  }
}

export function compileRepair(
  { plan, steps, memory }: Flattened,
  indexer: KernelIndexer,
  patcher: Patcher,
  counter: ChangeCounter | undefined,
): Repair {
  const unit = new Unit();
  const target = spanTarget(unit, {
    spans: indexer.spans,
    settings: plan.settings,
    spell: (value) => encodeLosslessly(patcher.spell(value)),
    point: plan.settings.decimalComma ? undefined : ".",
    bareText: false,
  });
  const { declarations, body } = generate(steps, { unit, plan, target, counter, drop: js`return false;` });
  const others = plan.rest >= 0 && unit.refer(new Others(plan, indexer, patcher));
  const work = js`${reads(plan, unit)}
${others ? js`${slotName(plan.rest)} = ${others}.read(bytes, words);` : []}
${body}
${writes(plan, unit, patcher)}
${others ? js`${others}.write();` : []}
return true;`;
  // A fill has seen the record even if a later statement drops it or fails.
  const remembering = js`${memory.map((slot, index) => js`${slotName(slot)} = memory[${index}] ?? null;`)}
try {
${work}
} finally {
${memory.map((slot, index) => js`memory[${index}] = ${slotName(slot)};`)}
}`;
  return unit.compile(js`return function (bytes, words, seen, memory) {
${declarations}
${memory.length > 0 ? remembering : work}
};`);
}
