import { ChangeCounter } from "../../codegen/change-counter.js";
import { asBadRecord } from "../../core/errors.js";
import type { BadRecord, Processor } from "../format.js";
import { flatten } from "../forward.js";
import { compileRepair } from "./compile.js";
import { KernelIndexer, RECORDS_A_ROUND } from "./read/kernel-indexer.js";
import { Patcher } from "./write/patcher.js";
import { interestOf, Records, recordText, rulesOf } from "./read/records.js";
import { noteCountsOf } from "./read/note-counts.js";
import type { JsonConversion } from "./framing.js";

/** Repairs JSON without making a string, array or object for a record. */
export function fuseJson(conversion: JsonConversion): Processor | undefined {
  const { plan, readSpec } = conversion;
  const flat = plan.open ? flatten(plan) : undefined;
  const indexer = flat && KernelIndexer.create(interestOf(conversion));
  if (!flat || !indexer) return undefined;

  const { spans } = indexer;
  const patcher = new Patcher(spans, 0, conversion);
  const counter = plan.watch === "off" ? undefined : new ChangeCounter(flat.plan);
  const repair = compileRepair(flat, indexer, patcher, counter);
  const rules = rulesOf(conversion);
  const { memory = [] } = conversion;

  /** Lets go of every handle, before the indexer uses their words again. */
  function endRound(): void {
    memory.forEach((held, index) => (memory[index] = spans.load(held)));
    spans.flush();
    spans.clearScratch();
  }

  return (block, stop) => {
    const records = new Records(indexer, rules, block.bytes);
    const { bytes, words } = spans;
    const seen = new Uint8Array(plan.inputs.length);
    const bad: BadRecord[] = [];
    let [read, objects, written, repeats] = [0, 0, 0, 0];
    let stopped = false;
    if (counter) counter.changes = [];
    patcher.begin(indexer.first, block.room);

    while (!stopped && records.next()) {
      let { error } = records;
      let kept = false;
      if (error === undefined) {
        objects++;
        repeats += indexer.repeats;
        if (counter) counter.index = records.line;
        try {
          kept = repair(bytes, words, seen, memory);
        } catch (thrown) {
          error = asBadRecord(thrown);
        }
      }
      if (kept) {
        patcher.write(records, indexer.hits, indexer.firstHit, indexer.lastHit);
        written++;
      } else patcher.drop(records);
      if (error !== undefined) {
        bad.push({ error, line: records.line, text: recordText(bytes, records, readSpec.framing) });
        stopped = stop;
      }
      if (++read % RECORDS_A_ROUND === 0) endRound();
    }

    endRound();
    return {
      bytes: patcher.finish(stopped || readSpec.framing === "array" ? records.to : records.limit),
      lines: records.lines,
      read,
      written,
      bad,
      changes: counter?.changes.map((change) => ({ ...change, line: change.index })) ?? [],
      noteCounts: noteCountsOf(plan, objects, seen, repeats, indexer.takeWatched()),
      counts: counter?.take(),
      raised: plan.warnings.takeRaised(),
    };
  };
}
