import { CEILING, FLOOR, HALF_UP, TRUNCATE } from "../../kernel/assembly/layout.js";
import { isExact } from "../../types/cast/coercion.js";
import { isUntyped } from "../../types/data-type.js";
import { type Code, js } from "../code.js";
import {
  constantAt,
  fitted,
  type Intrinsic,
  type Intrinsics,
  rescaled,
  scaleOf,
  type Site,
} from "./intrinsic.js";

/** Code for untyped operands, and for the digits of exact ones, whose scales come with the result's last. */
type OnCells = (args: readonly Code[], kernel: Site["kernel"]) => Code;
type OnDigits = (args: readonly Code[], scales: readonly number[], site: Site) => Code;

/** Doubles need no intrinsic, since their functions already work on JavaScript numbers. */
const arithmetic =
  (onCells: OnCells, onDigits: OnDigits): Intrinsic =>
  (args, site) => {
    const { type, args: operands } = site.call;
    if (isUntyped(type)) return onCells(args, site.kernel);
    const types = [...operands.map((operand) => operand.type), type];
    return types.every(isExact) ? fitted(site, onDigits(args, types.map(scaleOf), site), type) : undefined;
  };

/** An operation on two numbers at the larger of their scales. */
const aligned =
  (operate: (a: Code, b: Code) => Code): OnDigits =>
  ([a, b], [left, right, result], site) => {
    const scale = Math.max(left, right);
    const exact = operate(
      rescaled(site, a, scale - left, HALF_UP),
      rescaled(site, b, scale - right, HALF_UP),
    );
    return result === scale ? exact : rescaled(site, fitted(site, exact), result - scale, HALF_UP);
  };

const add = arithmetic(
  ([a, b], kernel) => js`${kernel.add}(${a}, ${b}, 1)`,
  aligned((a, b) => js`${a} + ${b}`),
);

const subtract = arithmetic(
  ([a, b], kernel) => js`${kernel.add}(${a}, ${b}, -1)`,
  aligned((a, b) => js`${a} - ${b}`),
);

const multiply = arithmetic(
  ([a, b], kernel) => js`${kernel.multiply}(${a}, ${b})`,
  ([a, b], [left, right, result], site) =>
    rescaled(site, fitted(site, js`${a} * ${b}`), result - left - right, HALF_UP),
);

const divide = arithmetic(
  ([a, b], kernel) => js`${kernel.divide}(${a}, ${b})`,
  ([a, b], [left, right, result], { kernel }) =>
    result + right < left ? js`NaN` : js`${kernel.quotient}(${a}, ${b}, ${result + right - left})`,
);

const signing = (ifPositive: number, ifNegative: number): Intrinsic =>
  arithmetic(
    ([value], kernel) => js`${kernel.withSign}(${value}, ${ifPositive}, ${ifNegative})`,
    ([value]) => js`${value} * (${value} < 0 ? ${ifNegative} : ${ifPositive})`,
  );

const rounding =
  (way: number, ofDouble: Code): Intrinsic =>
  (args, site) => {
    const { call, kernel } = site;
    const [value] = args;
    const { type } = call.args[0];
    const places = args.length > 1 ? constantAt<number>(site, 1) : 0;
    if (places === undefined || Math.abs(places) > 15) return undefined;
    if (isUntyped(type)) return js`${kernel.round}(${value}, ${places}, ${way})`;
    if (isExact(type)) {
      const kept = Math.min(places, scaleOf(type));
      const digits = rescaled(site, value, kept - scaleOf(type), way);
      return fitted(site, rescaled(site, digits, scaleOf(call.type) - kept, way), call.type);
    }
    if (call.type.kind === "bigint") return fitted(site, js`${ofDouble}(${value})`);
    return places < 0 ? undefined : js`${kernel.roundDouble}(${value}, ${places}) / ${Number(`1e${places}`)}`;
  };

/** Each reads its untyped arguments only as exact numbers. */
export const NUMBERS: Intrinsics = {
  "+": add,
  "-": subtract,
  "*": multiply,
  "/": divide,
  try_add: add,
  try_subtract: subtract,
  try_multiply: multiply,
  try_divide: divide,
  "%": arithmetic(
    ([a, b], kernel) => js`${kernel.divideWhole}(${a}, ${b}, 1)`,
    aligned((a, b) => js`${a} % ${b}`),
  ),
  div: arithmetic(
    ([a, b], kernel) => js`${kernel.divideWhole}(${a}, ${b}, 0)`,
    (args, [left, right], site) =>
      aligned((a, b) => js`(${a} - ${a} % ${b}) / ${b}`)(args, [left, right, Math.max(left, right)], site),
  ),
  positive: signing(1, 1),
  negative: signing(-1, -1),
  abs: signing(1, -1),
  round: rounding(HALF_UP, js`NaN`),
  floor: rounding(FLOOR, js`Math.floor`),
  ceil: rounding(CEILING, js`Math.ceil`),
};

/** A cast from one type of number to another. */
export function convertNumber(value: Code, site: Site): Code | undefined {
  const { type: to, args } = site.call;
  const { type: from } = args[0];
  if (!isExact(to)) return scaleOf(from) > 22 ? undefined : js`${value} / ${Number(`1e${scaleOf(from)}`)}`;
  const way = to.kind === "decimal" ? HALF_UP : TRUNCATE;
  if (isExact(from)) return fitted(site, rescaled(site, value, scaleOf(to) - scaleOf(from), way), to);
  if (to.kind !== "decimal") return fitted(site, js`Math.trunc(${value})`, to);
  return to.scale > 15 ? undefined : fitted(site, js`${site.kernel.roundDouble}(${value}, ${to.scale})`, to);
}
