import { js } from "../../../codegen/code.js";
import type { LoopContext, SinkCode, SpanRest, SpanSink } from "../../../codegen/spans/span-parts.js";
import type { JsonConversion } from "../framing.js";
import { JsonSource } from "../read/source.js";
import { KEEP, Patcher } from "./patcher.js";

/** Writes JSON over the JSON that it came from, by setting the patcher's edit for each key. */
export function jsonPatchSink(conversion: JsonConversion, source: JsonSource): SpanSink<Uint8Array> {
  const { plan, readSpec, writeSpec } = conversion;
  const { indexer } = source;
  const patcher = new Patcher(indexer.spans, 0, conversion);

  function editOthers({ names, values, initial }: SpanRest): void {
    for (let other = 0; other < names.length; other++) {
      const value = values[other];
      patcher.edits[plan.inputs.length + other] =
        value !== null && value === initial[other]
          ? KEEP
          : typeof value === "number"
            ? value
            : patcher.editOf(value, initial[other] !== null);
    }
  }

  function emit({ unit, slots }: LoopContext): SinkCode {
    const [general, edits, hits] = [patcher, patcher.edits, indexer].map((value) => unit.refer(value));
    const columns = plan.outputs.map(({ slot, input, written }) => ({
      slot,
      input,
      assigned: Number(written === "assigned"),
    }));
    const setEdits = slots.each(
      columns,
      ({ held, initial, field }) => js`${edits}[${field("input")}] = typeof ${held} === "number"
  ? (${held} === (${initial} ?? 0) ? ${KEEP} : ${held})
  : ${general}.editOf(${held}, ${field("assigned")} === 1);`,
    );
    return {
      write: [
        setEdits,
        plan.rest < 0 ? [] : js`${unit.refer(editOthers)}(${slots.at(plan.rest)});`,
        js`${general}.write(records, ${hits}.hits, ${hits}.firstHit, ${hits}.lastHit);`,
      ],
      drop: js`${general}.drop(records);`,
    };
  }

  return {
    slots: plan.outputs.map(({ slot }) => slot),
    copiesInput: readSpec.framing === writeSpec.framing && readSpec.framing !== "array",
    emit,
    open: (room) => patcher.begin(indexer.first, room),
    finish: (stopped) =>
      patcher.finish(stopped || readSpec.framing === "array" ? source.records.to : source.records.limit),
  };
}
