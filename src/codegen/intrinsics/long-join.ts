// `concat` and `concat_ws` of more pieces than can each have a register, as a glob over a wide table gives.
import type { Apply, Expr } from "../../functions/expr.js";
import { NEXT_BYTE, REGISTER_BYTES } from "../../kernel/assembly/layout.js";
import type { SpanKernel } from "../../kernel/kernel.js";
import type { SpanMemory } from "../../kernel/span-memory.js";
import { isUntyped, type Value } from "../../types/data-type.js";
import { expander } from "./compact.js";

type General = (...args: Value[]) => Value;

/** Whether the kernel reads this piece from its cell by itself. */
const isCellText = (piece: Expr): piece is Apply =>
  piece.kind === "apply" &&
  !piece.user &&
  ["cast", "read"].includes(piece.name) &&
  isUntyped(piece.args[0].type);

/** The call with cells in place of their texts. It takes compact values, and joins them in one call of the kernel. */
export function longJoin(call: Apply, register: number, spans: SpanMemory): Apply {
  const kernel = spans.kernel as SpanKernel;
  const firstPiece = call.name === "concat_ws" ? 1 : 0;
  // Reading a cell can fail, so it is put off only where no later argument can fail first, or end the call as a null.
  const lastComputed = call.args.findLastIndex((arg) => arg.kind !== "constant" && !isCellText(arg));
  const firstPutOff = call.strict ? Infinity : Math.max(firstPiece, lastComputed + 1);
  const readers = call.args.map((arg, at) => (at >= firstPutOff && isCellText(arg) ? arg : undefined));
  const signs = Int32Array.from(readers, (reader) => (reader ? 1 : -1));
  const expand = expander(call.type, spans);
  spans.readsText = true;

  function general(held: readonly Value[]): Value {
    const pieces = held.map((value, at) => {
      const reader = readers[at];
      return reader && value !== null ? (reader.run as General)(spans.load(value)) : expand(value);
    });
    return call.strict && pieces.includes(null) ? null : (call.run as General)(...pieces);
  }

  function run(...held: Value[]): Value {
    const { words } = spans;
    // The list lies in the free part of the scratch area.
    const list = (words[NEXT_BYTE >> 2] + 3) >> 2;
    const separator = firstPiece > 0 ? held[0] : 0;
    if (typeof separator !== "number" || list + held.length > REGISTER_BYTES >> 2) return general(held);
    let end = list;
    for (let at = firstPiece; at < held.length; at++) {
      const piece = held[at];
      if (typeof piece === "number") words[end++] = piece * signs[at];
      else if (piece !== null) return general(held);
    }
    return kernel.joinList(register, separator, list << 2, end << 2) || general(held);
  }

  return { ...call, args: call.args.map((arg, at) => readers[at]?.args[0] ?? arg), run };
}
