import type { Expr } from "../../functions/expr.js";
import { HALF_UP, INPUT } from "../../kernel/assembly/layout.js";
import { isDatetime, isExact } from "../../types/cast/coercion.js";
import { type DataType, isUntyped } from "../../types/data-type.js";
import { Typed } from "../../types/untyped/untyped.js";
import { type Code, joined, js } from "../code.js";
import { readCell } from "./casts.js";
import {
  constantAt,
  fitted,
  type Intrinsic,
  type Intrinsics,
  rescaled,
  scaleOf,
  type Site,
} from "./intrinsic.js";
import { unlessDifferent } from "./lookups.js";

/** The kernel compares this many bytes at once. */
const SHORT_TEXT = 16;

const BACKSLASH = 0x5c;

/** Code that is 0 if a cell holds the text of the call's constant; undefined unless it has one, and that is short. */
function differsFromConstant(cell: Code, handle: Code, site: Site): Code | undefined {
  const { call, kernel, register, spans } = site;
  const text = call.args.map((_, at) => constantAt(site, at)).find((value) => typeof value === "string");
  if (text === undefined || Buffer.byteLength(text) > SHORT_TEXT) return undefined;
  // Most cells of the input are told from it by their first byte, which spares a call into the kernel.
  const [first] = Buffer.from(text);
  const differs = spans.syntax.bareStarts.map((isBare, byte) =>
    first === undefined || byte === first || byte === BACKSLASH ? 0 : isBare,
  );
  const [memory, table] = [spans, differs].map((value) => site.refer(value));
  return js`(${cell} >= ${INPUT >> 2} && ${table}[${memory}.bytes[${memory}.words[${cell}] + 1]] !== 0
? 1 : ${kernel.differsFromText}(${register}, ${cell}, ${handle}))`;
}

/** Code for a number that is negative, zero or positive as `a` is below, at or above `b`. */
function order(
  [a, b]: readonly Code[],
  [left, right]: readonly DataType[],
  equality: boolean,
  site: Site,
): Code | undefined {
  const { kernel, register } = site;
  if (isUntyped(right)) {
    if (isUntyped(left)) return js`${kernel.compareCells}(${register}, ${a}, ${b}, ${+equality})`;
    const reversed = order([b, a], [right, left], equality, site);
    return reversed && js`-(${reversed})`;
  }
  if (isUntyped(left)) {
    if (isExact(right)) return js`${kernel.compareNumber}(${a}, ${b}, ${scaleOf(right)}, ${+equality})`;
    const differs = equality && right.kind === "string" && differsFromConstant(a, b, site);
    if (differs) return differs;
    const value = readCell(a, right, site);
    // NaN is above every number that a cell can be read as, and `nanvl` compares with it.
    const other = right.kind === "double" ? js`(${b} === ${b} ? ${b} : Infinity)` : b;
    return value && order([value, other], [right, right], equality, site);
  }
  if (left.kind === "string") return js`${kernel.compareText}(${a}, ${b})`;
  const more = scaleOf(right) - scaleOf(left);
  return js`${rescaled(site, a, Math.max(more, 0), HALF_UP)} - ${rescaled(site, b, Math.max(-more, 0), HALF_UP)}`;
}

const comparing =
  (operator: Code): Intrinsic =>
  (args, site) => {
    const { name, args: sides } = site.call;
    const types = sides.map(({ type }) => type);
    const code = order(args, types, name === "=" || name === "<=>", site);
    if (!code) return undefined;
    const [a, b] = args;
    return {
      code:
        name === "<=>"
          ? js`(${a} === null || ${b} === null ? +(${a} !== ${b}) : ${code})`
          : unlessDifferent(a, code, site),
      finish: (difference) => js`${difference} ${operator} 0`,
    };
  };

/** The type that an argument had before it was made untyped. A null constant's is not known. */
function originalType(arg: Expr): DataType | undefined {
  if (arg.kind === "constant") return arg.value instanceof Typed ? arg.value.type : undefined;
  return arg.kind === "apply" && arg.name === "cast" && !arg.user ? arg.args[0].type : arg.type;
}

const extreme =
  (sign: number, pick: Code): Intrinsic =>
  (args, site) => {
    const { call, kernel, register } = site;
    if (isExact(call.type) || isDatetime(call.type))
      return fitted(site, js`${pick}(${joined(args.map((arg) => js`${arg} ?? ${-sign} / 0`))})`);
    // A typed argument says how all of them are compared.
    const typed = call.args.map(originalType).filter((type) => !type || !isUntyped(type));
    if (!isUntyped(call.type) || !typed.every((type) => type && isExact(type))) return undefined;
    const forText = typed.length === 0 ? register : 0;
    const best = args.reduce(
      (best, next) => js`${kernel.extreme}(${forText}, ${best} ?? 0, ${next} ?? 0, ${sign})`,
    );
    return js`Math.max(${best}, 0)`;
  };

/** `in`, `between`, `nullif` and `case … when` are planned as these. */
export const COMPARISONS: Intrinsics = {
  "=": comparing(js`===`),
  "<=>": comparing(js`===`),
  "<": comparing(js`<`),
  "<=": comparing(js`<=`),
  ">": comparing(js`>`),
  ">=": comparing(js`>=`),
  greatest: extreme(1, js`Math.max`),
  least: extreme(-1, js`Math.min`),
};
