import { js } from "../../../codegen/code.js";
import type { SpanMemory } from "../../../kernel/span-memory.js";
import type { Plan } from "../../../plan/logical/plan.js";
import { tokenTexts } from "../../../types/untyped/null-tokens.js";
import type { RecordCells } from "../../table-writer/convert-sink.js";
import { LETTER_N } from "../bytes.js";
import { FOUND } from "./scanning/kernel-indexer.js";
import { type TokenTest, tokenTest } from "./tokens.js";

export function jsonCells({ inputs }: Plan, spans: SpanMemory): RecordCells {
  const tests: (TokenTest | undefined)[] = [];
  return {
    first: js`${FOUND}`,
    end: js`0`,
    positionOf: (input) => input,
    nullRule: (input) => ({ tokens: tokenTexts(inputs[input].tokens), strict: false }),
    read(input) {
      const { bytes, words } = spans;
      const cell = words[FOUND + input];
      const start = words[cell] + 1;
      const isToken = (tests[input] ??= tokenTest(inputs[input].tokens));
      return cell === 0 || bytes[start] === LETTER_N || isToken?.(bytes, start, words[cell + 1])
        ? null
        : cell;
    },
  };
}
