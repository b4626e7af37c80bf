import { type Code, js, Unit } from "../../evaluate/code.js";
import { slotName } from "../../evaluate/expressions.js";
import { generate } from "../../evaluate/generate.js";
import { Tally } from "../../evaluate/tally.js";
import type { Plan } from "../../plan/plan.js";
import { asBadRecord } from "../../types/errors.js";
import { Json, type Untyped } from "../../types/untyped.js";
import type { BadRecord, Processor } from "../format.js";
import { flatten, type Flattened } from "../forward.js";
import { kernelModule } from "../kernel.js";
import { decodeLosslessly, encodeLosslessly } from "../lossless.js";
import { spanTarget } from "../span-target.js";
import { Spans } from "../spans.js";
import { LETTER_N } from "./bytes.js";
import { FOUND, type JsonKernel, KernelScanner, MOST_KEYS } from "./kernel-scanner.js";
import { KEEP, Patcher, RECORDS_A_ROUND, REMOVE } from "./patcher.js";
import { Records, recordText, rulesOf } from "./records.js";
import { remarksOf } from "./remarks.js";
import type { JsonConversion } from "./shape.js";
import { tokenTest } from "./tokens.js";

/** Runs the program on the object that was scanned last, sets the patcher's edits, and says whether it is kept. */
type Repair = (bytes: Buffer, words: Int32Array, seen: Uint8Array, memory: Untyped[]) => boolean;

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
    return js`${unit.refer(patcher.edits)}[${input}] =
  typeof ${held} === "number" ? (${held} === ${found(input)} ? ${KEEP} : ${held})
  : ${held} === null ? ${written === "assigned" ? unit.refer(patcher.null) : KEEP}
  : ${held} === undefined ? ${REMOVE}
  : ${unit.refer(patcher)}.hold(${held});`;
  });
}

function compile({ plan, steps, memory }: Flattened, spans: Spans, patcher: Patcher, tally?: Tally): Repair {
  const unit = new Unit();
  const target = spanTarget(unit, {
    spans,
    settings: plan.settings,
    spell: (value) => encodeLosslessly(patcher.spell(value)),
    point: plan.settings.decimalComma ? undefined : ".",
    bareText: false,
  });
  const { declarations, body } = generate(steps, { unit, plan, target, tally, drop: js`return false;` });
  const work = js`${reads(plan, unit)}\n${body}\n${writes(plan, unit, patcher)}\nreturn true;`;
  // A fill has seen the record even if a later statement drops it or fails.
  const remembering = js`${memory.map((slot, index) => js`${slotName(slot)} = memory[${index}];`)}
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

/** Repairs JSON without making a string, array or object for a record. Globs are left to the general path. */
export function fuseJson(conversion: JsonConversion): Processor | undefined {
  const { plan, reading } = conversion;
  const suits = plan.open && plan.rest < 0 && plan.inputs.length <= MOST_KEYS;
  const flat = suits ? flatten(plan) : undefined;
  const module = flat && kernelModule("json");
  if (!flat || !module) return undefined;

  const spans: Spans<JsonKernel> = new Spans(
    module,
    (start, end) => new Json(decodeLosslessly(spans.bytes, start, end)),
  );
  const names = plan.inputs.map(({ name }) => name);
  const scanner = new KernelScanner(spans, spans.kernel as JsonKernel, names, reading.shape !== "lines");
  const patcher = new Patcher(spans, 0, conversion);
  const tally = plan.watch === "off" ? undefined : new Tally(flat.plan);
  const repair = compile(flat, spans, patcher, tally);
  const rules = rulesOf(conversion);
  const memory: Untyped[] = flat.memory.map(() => null);

  function startRound(): void {
    memory.forEach((held, index) => (memory[index] = spans.load(held)));
    spans.flush();
    spans.clearScratch();
    scanner.startRound();
  }

  return (block, stop) => {
    const limit = scanner.load(block.bytes);
    const { bytes, words } = spans;
    const records = new Records(scanner, rules, bytes, scanner.first, limit);
    const seen = new Uint8Array(names.length);
    const bad: BadRecord[] = [];
    let [read, objects, written, repeats] = [0, 0, 0, 0];
    let stopped = false;
    if (tally) tally.changes = [];
    patcher.begin(scanner.first, block.room);

    for (scanner.startRound(); !stopped && records.next();) {
      let { error } = records;
      let kept = false;
      if (error === undefined) {
        objects++;
        repeats += scanner.repeats;
        if (tally) tally.index = records.line;
        try {
          kept = repair(bytes, words, seen, memory);
        } catch (thrown) {
          error = asBadRecord(thrown);
        }
      }
      if (kept) {
        patcher.write(records, scanner.hits, scanner.firstHit, scanner.lastHit);
        written++;
      } else patcher.drop(records);
      if (error !== undefined) {
        bad.push({ error, line: records.line, text: recordText(bytes, records, reading.shape) });
        stopped = stop;
      }
      if (++read % RECORDS_A_ROUND === 0) startRound();
    }

    startRound();
    return {
      bytes: patcher.finish(stopped || reading.shape === "array" ? records.to : limit),
      lines: records.lines,
      read,
      written,
      bad,
      changes: tally?.changes.map((change) => ({ ...change, line: change.index })) ?? [],
      remarks: remarksOf(plan, objects, seen, repeats),
      counts: tally?.take(),
    };
  };
}
