import { castTo } from "../functions/convert.js";
import {
  type Apply,
  apply,
  constant,
  type Expr,
  type Implementation,
  mapChildren,
} from "../functions/expr.js";
import { type DataType, isFloating, isUntyped, UNTYPED, VOID } from "../types/data-type.js";
import { carry, type Untyped } from "../types/untyped/untyped.js";
import { MAX_PIECES, PIECES } from "../kernel/assembly/layout.js";
import type { SpanKernel } from "../kernel/kernel.js";
import type { SpanRules } from "./span-target.js";

type General = (...args: unknown[]) => Untyped;

/** What a cell must be for the check or respelling of a declared column to leave it alone. */
export interface Assumption {
  /** The most digits before and after the point; undefined for a date. */
  readonly size?: readonly [digits: number, places: number];
  /** Whether it must also be spelled as its type is written. */
  readonly exact: boolean;
}

const SURE_DIGITS: Readonly<Record<string, number>> = { tinyint: 2, smallint: 4, int: 9, bigint: 18 };

/** For each comparison, its result when the left side is below, at and above the right. */
const VERDICTS: Readonly<Record<string, readonly boolean[]>> = {
  "=": [false, true, false],
  "<": [true, false, false],
  "<=": [true, true, false],
  ">": [false, false, true],
  ">=": [false, true, true],
};

/** How many digits before and after the point an exact type surely holds. */
function digitsOf(type: DataType): readonly [number, number] | undefined {
  if (type.kind === "decimal") return [type.precision - type.scale, type.scale];
  return type.kind in SURE_DIGITS ? [SURE_DIGITS[type.kind], 0] : undefined;
}

const isApply = (expr: Expr, ...names: string[]): expr is Apply =>
  expr.kind === "apply" && !expr.user && names.includes(expr.name);

/**
 * Swaps common functions for the kernel's, which work on spans and make no string or BigInt. Each falls
 * back on the function that it replaces for any value that it is not sure of, so results cannot differ.
 */
export class Intrinsics {
  private readonly swapped = new WeakSet<Implementation>();
  readonly assumptions = new WeakMap<Implementation, Assumption>();
  private readonly kernel: SpanKernel;
  private readonly point: number;

  constructor(private readonly rules: SpanRules) {
    this.kernel = rules.spans.kernel as SpanKernel;
    this.point = rules.point?.charCodeAt(0) ?? 0;
  }

  takesHandles(consumer: Apply): boolean {
    return this.swapped.has(consumer.run);
  }

  rewrite(expr: Expr): Expr {
    // Only the check of a declared column is a bare `read` of anything but a boolean.
    return (isApply(expr, "read") && this.check(expr)) || this.inner(expr);
  }

  private inner(expr: Expr): Expr {
    if (expr.kind === "isnull" && isApply(expr.arg, "read")) return { ...expr, arg: expr.arg.args[0] };
    if (isApply(expr, "cast") && isUntyped(expr.type)) return this.carried(expr.args[0]);
    const changed = mapChildren(expr, (child) => this.inner(child));
    if (isApply(changed, "+", "-", "*")) return this.arithmetic(changed) ?? changed;
    return (isApply(changed, ...Object.keys(VERDICTS)) && this.comparison(changed)) || changed;
  }

  private swap(
    name: string,
    args: readonly Expr[],
    type: DataType,
    run: Implementation,
    strict = true,
  ): Expr {
    this.swapped.add(run);
    return apply(name, args, type, run, { strict, nullable: true });
  }

  private swapRead({ args }: Apply, type: DataType, assumption: Assumption, run: General): Expr {
    this.assumptions.set(run, assumption);
    return this.swap("read", args, type, run);
  }

  /** A typed expression in untyped form. The conversion moves to the leaves, where it may come to nothing. */
  private carried(expr: Expr): Expr {
    const type = UNTYPED;
    switch (expr.kind) {
      case "constant":
        return constant(carry(expr.value, expr.type), type);
      case "coalesce":
        return { ...expr, type, args: expr.args.map((arg) => this.carried(arg)) };
      case "case": {
        const branches = expr.branches.map(({ when, then }) => ({
          when: this.inner(when),
          then: this.carried(then),
        }));
        return { ...expr, type, branches, otherwise: this.carried(expr.otherwise) };
      }
      case "let": {
        const bindings = expr.bindings.map(({ slot, value }) => ({ slot, value: this.inner(value) }));
        return { ...expr, type, bindings, body: this.carried(expr.body) };
      }
      default:
        return (
          (expr.kind === "apply" && (this.respelled(expr) ?? this.joined(expr))) ||
          castTo(this.inner(expr), type, this.rules.settings)
        );
    }
  }

  private arithmetic(expr: Apply): Expr | undefined {
    if (!this.point || !isUntyped(expr.type) || !expr.args.every((arg) => isUntyped(arg.type)))
      return undefined;
    const {
      point,
      kernel: { add, multiply },
      rules: {
        spans: { load },
      },
    } = this;
    const general = expr.run as General;
    const sign = expr.name === "+" ? 1 : -1;
    const run: General =
      expr.name === "*"
        ? (a, b) =>
            (typeof a === "number" && typeof b === "number" && multiply(a, b, point)) ||
            general(load(a), load(b))
        : (a, b) =>
            (typeof a === "number" && typeof b === "number" && add(a, b, sign, point)) ||
            general(load(a), load(b));
    return this.swap(expr.name, expr.args, UNTYPED, run);
  }

  /** An untyped value against a constant: an exact number, or for equality a string. */
  private comparison(expr: Apply): Expr | undefined {
    const [left, right] = expr.args;
    if (!isUntyped(left.type) || right.kind !== "constant" || right.value === null) return undefined;
    const {
      point,
      kernel: { compare, sameText },
      rules: {
        spans: { load },
        bareText,
        settings,
      },
    } = this;
    const general = expr.run as General;
    const verdicts = VERDICTS[expr.name];
    const args = [left, this.carried(right)];
    if (digitsOf(right.type) && point) {
      return this.swap(expr.name, args, expr.type, (a: Untyped, b: Untyped) => {
        const order = typeof a === "number" && typeof b === "number" ? compare(a, b, point) : 2;
        return order === 2 ? general(load(a), right.value) : verdicts[order + 1];
      });
    }
    if (right.type.kind !== "string" || expr.name !== "=" || !bareText || settings.decimalComma)
      return undefined;
    return this.swap(expr.name, args, expr.type, (a: Untyped, b: Untyped) => {
      const same = typeof a === "number" && typeof b === "number" ? sameText(a, b) : -1;
      return same < 0 ? general(load(a), right.value) : same === 1;
    });
  }

  private check(read: Apply): Expr | undefined {
    const {
      point,
      kernel: { fits, isDate },
      rules: {
        spans: { load },
        settings,
      },
    } = this;
    const general = read.run as General;
    if (read.type.kind === "date" && settings.dateFormat === undefined) {
      return this.swapRead(read, VOID, { exact: false }, (held: Untyped) =>
        typeof held === "number" && isDate(held) ? null : general(load(held)),
      );
    }
    const size = isFloating(read.type) ? [18, 18] : digitsOf(read.type);
    if (!size || !point) return undefined;
    const [digits, places] = size;
    return this.swapRead(read, VOID, { size: [digits, places], exact: false }, (held: Untyped) =>
      typeof held === "number" && fits(held, digits, places, point) ? null : general(load(held)),
    );
  }

  /** A typed column's value, perhaps widened, written as its type writes it. */
  private respelled(expr: Apply): Expr | undefined {
    const read = isApply(expr, "cast") ? expr.args[0] : expr;
    if (!isApply(read, "read")) return undefined;
    const {
      point,
      kernel: { isDate, respell },
      rules: {
        spans: { load },
        settings,
      },
    } = this;
    const [readValue, widen] = [read.run as General, read === expr ? undefined : (expr.run as General)];
    const general = (held: Untyped): Untyped =>
      carry(widen ? widen(readValue(load(held))) : readValue(load(held)), expr.type);
    if (read === expr && expr.type.kind === "date" && settings.dateFormat === undefined) {
      return this.swapRead(read, UNTYPED, { exact: true }, (held: Untyped) =>
        typeof held === "number" && isDate(held) ? held : general(held),
      );
    }
    const [from, to] = [digitsOf(read.type), digitsOf(expr.type)];
    if (!from || !to || !point || from[0] > to[0] || from[1] !== to[1]) return undefined;
    const [digits, places] = from;
    return this.swapRead(
      read,
      UNTYPED,
      { size: from, exact: true },
      (held: Untyped) => (typeof held === "number" && respell(held, digits, places, point)) || general(held),
    );
  }

  private joined(expr: Apply): Expr | undefined {
    const { spans, bareText, settings } = this.rules;
    const suits =
      isApply(expr, "concat", "concat_ws") &&
      expr.args.length <= MAX_PIECES &&
      expr.args.every((arg) => arg.type.kind === "string");
    if (!suits || !bareText || settings.decimalComma) return undefined;
    const converters = expr.args.map((arg) =>
      isApply(arg, "cast", "read") && isUntyped(arg.args[0].type) ? arg : undefined,
    );
    const pieces = expr.args.map((arg, index) =>
      converters[index] ? this.inner(converters[index].args[0]) : this.carried(arg),
    );
    const asText = (held: Untyped, index: number): Untyped =>
      held === null || !converters[index]
        ? spans.load(held)
        : (converters[index].run as General)(spans.load(held));
    const general = (held: readonly Untyped[]): Untyped => (expr.run as General)(...held.map(asText));
    const { join } = this.kernel;
    const first = expr.name === "concat_ws" ? 1 : 0;
    const run: General = (...held) => {
      const separator = first === 0 ? 0 : held[0];
      let count = 0;
      for (let index = first; index < held.length; index++) {
        const piece = held[index];
        if (typeof piece === "number") spans.words[(PIECES >> 2) + count++] = piece;
        else if (piece !== null) return general(held);
      }
      return (typeof separator === "number" && join(count, separator)) || general(held);
    };
    return this.swap(expr.name, pieces, UNTYPED, run, expr.strict);
  }
}
