import {
  type Apply,
  apply,
  constant,
  type Expr,
  type Implementation,
  mapChildren,
} from "../../functions/expr.js";
import { REGISTER_HANDLES, REGISTERS } from "../../kernel/assembly/layout.js";
import type { SpanMemory } from "../../kernel/span-memory.js";
import {
  type DataType,
  isComplex,
  isFloating,
  isUntyped,
  UNTYPED,
  type Value,
  VOID,
} from "../../types/data-type.js";
import type { Decimal } from "../../types/decimal/decimal.js";
import { toUntyped } from "../../types/untyped/untyped.js";
import { type Code, joined, js } from "../code.js";
import { MAX_PARTS } from "../expressions.js";
import { CASTS, cellOfType, hasFormat } from "./casts.js";
import { cellOf, compactNumber, type Expand, expander, hasCompactForm } from "./compact.js";
import { COMPARISONS } from "./comparisons.js";
import { DATES } from "./dates.js";
import { type Intrinsic, type Lookup, scaleOf, type Site } from "./intrinsic.js";
import { longJoin } from "./long-join.js";
import { lookupsAmong } from "./lookups.js";
import { NESTED } from "./nested.js";
import { NUMBERS } from "./numbers.js";
import { PATTERNS } from "./patterns.js";
import { STRINGS } from "./strings.js";
import { Usage } from "./usage.js";

const INTRINSICS = new Map(
  Object.entries({ ...STRINGS, ...PATTERNS, ...NESTED, ...NUMBERS, ...DATES, ...CASTS, ...COMPARISONS }),
);

/** What a cell must be for the check or respelling of a declared column to leave it alone. */
export interface Assumption {
  /** The most digits before and after the point; undefined for a date. */
  readonly size?: readonly [digits: number, places: number];
  /** Whether it must also be spelled as its type is written. */
  readonly exact: boolean;
}

/** What stands behind a call that was swapped for an intrinsic. */
export interface Swap {
  /** The code of the call, which may use the variable `result` as it goes. */
  inline(args: readonly Code[], result: Code): Code;
  readonly assumption?: Assumption;
}

type General = (...args: Value[]) => Value;

/** It serves every call whose result is no string. Register 0 is the kernel's own. */
const SHARED_REGISTER = 1;

const registerHandle = (register: number): number => (REGISTER_HANDLES >> 2) + 2 * register;

/** Past this many arguments, one call of the kernel for a list of them is quicker than a call for each. */
const MAX_JOINED_INLINE = 12;

const SURE_DIGITS: Readonly<Record<string, number>> = { tinyint: 2, smallint: 4, int: 9, bigint: 18 };

/** How many digits before and after the point an exact type surely holds. */
export function digitsOf(type: DataType): readonly [number, number] | undefined {
  if (type.kind === "decimal") return [type.precision - type.scale, type.scale];
  return type.kind in SURE_DIGITS ? [SURE_DIGITS[type.kind], 0] : undefined;
}

const isApply = (expr: Expr, ...names: string[]): expr is Apply =>
  expr.kind === "apply" && !expr.user && names.includes(expr.name);

const isConversion = (expr: Expr): expr is Apply => isApply(expr, "read", "cast", "try_cast");

const suitsIntrinsics = ({ type }: Expr): boolean =>
  !isComplex(type) && !["binary", "float", "void"].includes(type.kind);

/** The planned function, for arguments that may be compact. */
function expanding({ run, args }: Apply, spans: SpanMemory): General {
  const general = run as General;
  const expanders = args.map((arg): Expand =>
    arg.kind === "constant" ? () => arg.value : expander(arg.type, spans),
  );
  const [first, second] = expanders;
  if (args.length === 1) return (a) => general(first(a));
  if (args.length === 2) return (a, b) => general(first(a), second(b));
  return (...held) => general(...held.map((value, index) => expanders[index](value)));
}

/**
 * Swaps calls for their intrinsics, so that values stay in the compact forms of compact.ts and no string or BigInt is
 * made. A value that an intrinsic gives up on goes to the planned function, so results cannot differ.
 */
export class Rewriter {
  readonly swaps = new WeakMap<Implementation, Swap>();
  /** For the equalities that are about to be swapped. */
  private readonly lookups = new Map<Apply, Lookup>();
  /** The next free register of the current expression. */
  private registers = 0;

  constructor(
    private readonly shared: Omit<Site, "call" | "register">,
    private readonly usages: ReadonlyMap<Implementation, Usage>,
  ) {}

  /** Such a cell knows its type, so it can stand for a value wherever that goes. */
  private get hasTypedCells(): boolean {
    return this.shared.spans.syntax.typed === true;
  }

  /** Takes the whole expression of a step. */
  rewrite(expr: Expr): Expr {
    this.registers = SHARED_REGISTER + 1;
    // Only the check of a declared column is a bare `read` of anything but a boolean.
    return (isApply(expr, "read") && !this.hasTypedCells && this.check(expr)) || this.compact(expr);
  }

  /** The expression, whose value may now be compact. */
  private compact(expr: Expr): Expr {
    if (expr.kind === "constant") return this.constant(expr.value, expr.type);
    if (expr.kind === "isnull" && isApply(expr.arg, "read")) return { ...expr, arg: expr.arg.args[0] };
    this.findLookups(expr);
    if (expr.kind !== "apply") return mapChildren(expr, (child) => this.compact(child));
    if (isApply(expr, "cast") && isUntyped(expr.type))
      return this.carried(expr.args[0], this.usages.get(expr.run) ?? Usage.Inspected);
    const suits =
      (this.hasTypedCells && isApply(expr, "read")) ||
      (!expr.user && suitsIntrinsics(expr) && expr.args.every(suitsIntrinsics));
    return (
      (suits && (this.joinMany(expr) ?? this.swap(expr, INTRINSICS.get(expr.name)))) || this.general(expr)
    );
  }

  private joinMany(call: Apply): Expr | undefined {
    if (!isApply(call, "concat", "concat_ws") || call.args.length <= MAX_JOINED_INLINE) return undefined;
    if (this.registers >= REGISTERS || this.hasTypedCells) return undefined;
    const join = longJoin(call, registerHandle(this.registers++), this.shared.spans);
    this.swaps.set(join.run, { inline: (args) => js`${this.shared.refer(join.run)}(${joined(args)})` });
    return mapChildren(join, (arg) => this.compact(arg));
  }

  private findLookups(expr: Expr): void {
    const conditions =
      expr.kind === "case" ? expr.branches.map(({ when }) => when) : expr.kind === "or" ? expr.args : [];
    for (const [test, lookup] of lookupsAmong(conditions, this.shared)) this.lookups.set(test, lookup);
  }

  private constant(value: Value, type: DataType): Expr {
    if (value === null || isUntyped(type) || !hasCompactForm(type)) return constant(value, type);
    const held =
      typeof value === "string" ? this.shared.text(value) : compactNumber(value as Decimal | bigint);
    return constant(held ?? value, type);
  }

  /** A call that has no intrinsic. The emitter loads its untyped arguments. */
  private general(call: Apply): Expr {
    return mapChildren(call, (arg) => {
      if (arg.kind === "constant") return arg;
      const value = this.compact(arg);
      const isPlanned = value.kind === "apply" && !this.swaps.has(value.run);
      if (isPlanned || isUntyped(arg.type) || !hasCompactForm(arg.type)) return value;
      return apply("expand", [value], arg.type, expander(arg.type, this.shared.spans));
    });
  }

  private swap(
    call: Apply,
    intrinsic: Intrinsic | undefined,
    assumption?: Assumption,
    fallback?: General,
  ): Expr | undefined {
    const register = call.type.kind === "string" ? this.registers++ : SHARED_REGISTER;
    if (!intrinsic || register >= REGISTERS || call.args.length > MAX_PARTS) return undefined;
    const site: Site = {
      ...this.shared,
      call,
      register: registerHandle(register),
      lookup: this.lookups.get(call),
    };
    this.lookups.delete(call);
    if (
      !intrinsic(
        call.args.map(() => js`0`),
        site,
      )
    )
      return undefined;
    const args = call.args.map((arg) => this.compact(arg));
    const run = fallback ?? expanding(call, this.shared.spans);
    const inline = (given: readonly Code[], result: Code): Code => {
      const values = given.map((value) => js`(${value})`);
      const guards = args.flatMap((arg, index) =>
        !hasCompactForm(arg.type) || (arg.kind === "constant" && typeof arg.value === "number")
          ? []
          : js`typeof ${call.strict ? values[index] : js`(${values[index]} ?? 0)`} === "number"`,
      );
      const quick = intrinsic(values, site) as NonNullable<ReturnType<Intrinsic>>;
      const code = "finish" in quick ? quick.code : quick;
      const givesHandle = isUntyped(call.type) || call.type.kind === "string";
      guards.push(js`(${result} = ${code}) ${givesHandle ? js`!== 0` : js`=== ${result}`}`);
      const value =
        "finish" in quick
          ? quick.finish(result)
          : call.type.kind === "boolean"
            ? js`${result} !== 0`
            : result;
      return js`${joined(guards, js` && `)} ? ${value} : ${site.refer(run)}(${joined(values)})`;
    };
    this.swaps.set(run, { inline, assumption });
    return { ...call, args, run };
  }

  /** A typed expression in untyped form. The conversion moves to the leaves, where it may come to nothing. */
  private carried(expr: Expr, usage: Usage): Expr {
    const type = UNTYPED;
    switch (expr.kind) {
      case "constant":
        return constant(toUntyped(expr.value, expr.type), type);
      case "coalesce":
        return { ...expr, type, args: expr.args.map((arg) => this.carried(arg, usage)) };
      case "case": {
        this.findLookups(expr);
        const branches = expr.branches.map(({ when, then }) => ({
          when: this.compact(when),
          then: this.carried(then, usage),
        }));
        return { ...expr, type, branches, otherwise: this.carried(expr.otherwise, usage) };
      }
      case "let": {
        const bindings = expr.bindings.map(({ slot, value }) => ({ slot, value: this.compact(value) }));
        return { ...expr, type, bindings, body: this.carried(expr.body, usage) };
      }
      default:
        if (this.hasTypedCells) return this.unchanged(expr) ?? this.written(expr, usage);
        return (usage !== Usage.Inspected && this.respelled(expr, usage)) || this.written(expr, usage);
    }
  }

  /** A computed value as a cell. */
  private written(expr: Expr, usage: Usage): Expr {
    const { type } = expr;
    const { spans } = this.shared;
    if (type.kind === "boolean") {
      const [yes, no] = [true, false].map((value) => constant(value, UNTYPED));
      const choice = apply("cast", [expr, yes, no], UNTYPED, (value: boolean) => value);
      return this.swap(choice, ([value, yes, no]) => js`${value} ? ${yes} : ${no}`) ?? this.general(choice);
    }
    const call = apply("cast", [expr], UNTYPED, (value: Value) => toUntyped(value, type));
    if (type.kind === "string") {
      const expand = expander(type, spans);
      const fallback = (held: Value): Value =>
        typeof held === "string" ? cellOf(held, spans) : expand(held);
      return this.swap(call, CASTS.cast, undefined, fallback) ?? this.general(call);
    }
    const suits = this.hasTypedCells || (usage !== Usage.Inspected && suitsIntrinsics(expr));
    return (suits && this.swap(call, CASTS.cast)) || this.general(call);
  }

  /** A typed cell that is read only to be written. */
  private unchanged(read: Expr): Expr | undefined {
    if (!isApply(read, "read")) return undefined;
    const general = (cell: Value): Value => toUntyped((read.run as General)(cell), read.type);
    const call = apply(read.name, read.args, UNTYPED, general, { nullable: true });
    return this.swap(call, ([cell]) => cellOfType(cell, read.type));
  }

  /** A cell that is read as a date or an exact number, perhaps widened, only to be written. Most need no change. */
  private respelled(expr: Expr, usage: Usage): Expr | undefined {
    if (!isConversion(expr)) return undefined;
    const [inner] = expr.args;
    const read = isApply(inner, "read") ? inner : expr;
    if (!isUntyped(read.args[0].type)) return undefined;
    const [readValue, widen] = [read.run as General, read === expr ? undefined : (expr.run as General)];
    const general = (cell: Value): Value =>
      toUntyped(widen ? widen(readValue(cell)) : readValue(cell), expr.type);
    const call = apply(read.name, read.args, UNTYPED, general, { nullable: true });
    const { settings } = this.shared;
    if (!widen && expr.type.kind === "date" && !hasFormat(read.type, read, settings))
      return this.swap(call, ([cell], { kernel }) => js`${kernel.respellDate}(${cell})`, { exact: true });
    const [size, wide] = [digitsOf(read.type), digitsOf(expr.type)];
    if (!size || !wide || size[0] > wide[0] || scaleOf(read.type) !== scaleOf(expr.type)) return undefined;
    const reuse = usage === Usage.Column;
    return this.swap(
      call,
      ([cell], { kernel }) => js`${kernel.respell}(${cell}, ${joined(size)}, ${+reuse})`,
      reuse ? { size, exact: true } : undefined,
    );
  }

  private check(read: Apply): Expr | undefined {
    if (read.type.kind === "date" && !hasFormat(read.type, read, this.shared.settings))
      return this.swap(read, CASTS.read, { exact: false });
    const size = isFloating(read.type) ? ([18, 18] as const) : digitsOf(read.type);
    if (!size) return undefined;
    const fits: Intrinsic = ([cell], { kernel }) => js`${kernel.fits}(${cell}, ${joined(size)}) || NaN`;
    return this.swap({ ...read, type: VOID }, fits, { size, exact: false });
  }
}
