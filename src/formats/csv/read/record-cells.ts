import { js } from "../../../codegen/code.js";
import type { SpanMemory } from "../../../kernel/span-memory.js";
import { tokenTexts } from "../../../types/untyped/null-tokens.js";
import type { RecordCells } from "../../table-writer/convert-sink.js";
import { type CsvConversion, isDump } from "../dialect.js";
import { NullTest } from "./cells.js";

export function csvCells(
  { plan, positions, readSpec }: Omit<CsvConversion, "writeSpec">,
  spans: SpanMemory,
): RecordCells {
  const { inputs, strictNulls: strict } = plan;
  const tests: NullTest[] = [];
  return {
    first: js`first`,
    end: js`end`,
    positionOf: (input) => positions[input],
    nullRule(input) {
      if (isDump(readSpec.dialect)) return { tokens: tokenTexts(inputs[input]?.tokens ?? []), strict: false };
      const texts = tokenTexts(inputs[input]?.tokens ?? []).filter((text) => text !== "");
      return { tokens: strict ? texts : ["", ...texts], strict };
    },
    read(input, first, end) {
      const { bytes, words } = spans;
      const cell = first + positions[input];
      const test = (tests[input] ??= new NullTest(readSpec.dialect, inputs[input].tokens, strict));
      return cell < first || cell >= end || test.matches(bytes, words[cell] + 1, words[cell + 1])
        ? null
        : cell;
    },
  };
}
