import { type Apply, type Case, type Chain, childrenOf, type Expr, isCountTrue } from "../functions/expr.js";
import type { Parts } from "../plan/logical/plan.js";
import { isUntyped } from "../types/data-type.js";
import type { Untyped } from "../types/untyped/untyped.js";
import { type Code, joined, js, quoted, type Unit } from "./code.js";
import type { PartList } from "./nested/part-list.js";
import { Slots } from "./slots.js";

/** How a format holds untyped values in generated code. Null is always `null`, and an absent key `undefined`. */
export interface Target {
  /** The form in which a constant, which is not null, is held. */
  constant(value: Untyped): Code;
  /** The value, as functions take it, of something held that is not null. */
  load(held: Code, consumer?: Apply): Code;
  /** Swaps in quicker functions, that work on the held form, before code is made. */
  rewrite?(expr: Expr): Expr;
  /** Code that stands in for a call of such a function, and may use the variable `result` as it goes. */
  inline?(call: Apply, args: readonly Code[], result: Code): Code | undefined;
  /** A list that takes and gives the held form. */
  parts?(parts: Parts): PartList;
}

/** V8 stops optimising a function that is too long, so lists of more than this many parts are split. */
export const MAX_PARTS = 64;

export function groupsOf<T>(items: readonly T[]): T[][] {
  return Array.from({ length: Math.ceil(items.length / MAX_PARTS) }, (_, group) =>
    items.slice(group * MAX_PARTS, (group + 1) * MAX_PARTS),
  );
}

/** Turns expressions into statements. Each `emit` adds to `out` and gives the code that names the result. */
export class Emitter {
  /** The functions into which long lists were split. They see the slots. */
  readonly helpers: Code[] = [];
  private names = 0;

  constructor(
    private readonly unit: Unit,
    private readonly target: Target,
    private readonly slots: Slots,
  ) {}

  fresh(): Code {
    return js`t${this.names++}`;
  }

  /** Moves code into a function of its own, and gives the call. */
  outline(write: (out: Code[]) => Code): Code {
    const name = this.fresh();
    const out: Code[] = [];
    const result = write(out);
    this.helpers.push(js`function ${name}() {\n${out}\nreturn ${result};\n}`);
    return js`${name}()`;
  }

  /** A slot is given as it is, so the result may be `undefined` where the value is null. */
  emit(expr: Expr, out: Code[]): Code {
    switch (expr.kind) {
      case "constant":
        return this.constant(expr.value, isUntyped(expr.type));
      case "slot":
        return this.slots.at(expr.slot);
      case "let": {
        const long = expr.bindings.length > MAX_PARTS / 8;
        for (const { slot, value } of expr.bindings) {
          const result =
            long && childrenOf(value).length > 0
              ? this.outline((inner) => this.emit(value, inner))
              : this.emit(value, out);
          out.push(js`${this.slots.at(slot)} = ${result};`);
        }
        return this.emit(expr.body, out);
      }
      case "isnull":
        return js`(${this.emit(expr.arg, out)} == null)`;
      case "coalesce":
      case "and":
      case "or":
        return this.chain(expr, out);
      case "case":
        return this.branches(expr, out);
      case "apply":
        return isCountTrue(expr) ? this.count(expr.args, out) : this.apply(expr, out);
    }
  }

  private constant(value: unknown, untyped: boolean): Code {
    if (value === null) return js`null`;
    if (untyped) return this.target.constant(value);
    if (typeof value === "number" || typeof value === "boolean") return js`${value}`;
    return typeof value === "string" ? quoted(value) : this.unit.refer(value);
  }

  /** A result variable, and a block that `write` can leave early. */
  private block(initial: Code, out: Code[], write: (result: Code, leave: Code, inner: Code[]) => void): Code {
    const result = this.fresh();
    const inner: Code[] = [];
    write(result, js`break ${result};`, inner);
    out.push(js`let ${result} = ${initial};\n${result}: {\n${inner}\n}`);
    return result;
  }

  private chain(expr: Chain, out: Code[]): Code {
    const deciding = expr.kind === "or";
    const parts =
      expr.args.length <= MAX_PARTS
        ? expr.args.map((arg) => (inner: Code[]) => this.emit(arg, inner))
        : groupsOf(expr.args).map(
            (args) => () => this.outline((inner) => this.chain({ ...expr, args }, inner)),
          );
    return this.block(expr.kind === "coalesce" ? js`null` : js`${!deciding}`, out, (result, leave, inner) => {
      for (const part of parts) {
        const value = part(inner);
        if (expr.kind === "coalesce") {
          inner.push(js`if ((${result} = ${value}) != null) ${leave}`);
        } else {
          const held = this.fresh();
          inner.push(
            js`const ${held} = ${value};\nif (${held} !== ${!deciding}) ${result} = ${held};\nif (${held} === ${deciding}) ${leave}`,
          );
        }
      }
    });
  }

  private branches(expr: Case, out: Code[]): Code {
    return this.block(js`null`, out, (result, leave, inner) => {
      for (const { when, then } of expr.branches.slice(0, MAX_PARTS)) {
        const test = this.emit(when, inner);
        const taken: Code[] = [];
        const value = this.emit(then, taken);
        inner.push(js`if (${test} === true) {\n${[...taken, js`${result} = ${value};`, leave]}\n}`);
      }
      const branches = expr.branches.slice(MAX_PARTS);
      const otherwise =
        branches.length > 0
          ? this.outline((later) => this.branches({ ...expr, branches }, later))
          : this.emit(expr.otherwise, inner);
      inner.push(js`${result} = ${otherwise};`);
    });
  }

  /** It has no branch, and is a loop over the columns of a wide table. */
  private count(tests: readonly Expr[], out: Code[]): Code {
    const total = this.fresh();
    const columns = tests.flatMap((test) =>
      test.kind === "isnull" && test.arg.kind === "slot" ? test.arg : [],
    );
    out.push(js`let ${total} = 0;`);
    if (columns.length === tests.length)
      out.push(this.slots.each(columns, ({ held }) => js`${total} += +(${held} == null);`));
    else if (tests.length <= MAX_PARTS)
      for (const test of tests) out.push(js`${total} += +${this.emit(test, out)};`);
    else
      for (const group of groupsOf(tests))
        out.push(js`${total} += ${this.outline((inner) => this.count(group, inner))};`);
    return total;
  }

  private apply(expr: Apply, out: Code[]): Code {
    const argument = (arg: Expr, inner: Code[], leave: Code): Code => {
      const value = this.emit(arg, inner);
      if (expr.strict && arg.kind !== "constant") inner.push(js`if (${value} == null) ${leave}`);
      else if (expr.strict && arg.kind === "constant" && arg.value === null) inner.push(leave);
      const loaded = isUntyped(arg.type) ? this.target.load(value, expr) : value;
      return expr.strict ? loaded : js`${value} == null ? null : ${loaded}`;
    };
    const run = this.unit.refer(expr.run);
    return this.block(js`null`, out, (result, leave, inner) => {
      if (expr.args.length <= MAX_PARTS) {
        const values = expr.args.map((arg) => argument(arg, inner, leave));
        const call = this.target.inline?.(expr, values, result) ?? js`${run}(${joined(values)})`;
        inner.push(js`${result} = ${call};`);
        return;
      }
      const groups = groupsOf(expr.args).map((args) => {
        const values = this.fresh();
        const call = this.outline(
          (group) => js`[${joined(args.map((arg) => argument(arg, group, js`return null;`)))}]`,
        );
        inner.push(js`const ${values} = ${call};\nif (${values} === null) ${leave}`);
        return js`...${values}`;
      });
      inner.push(js`${result} = ${run}(${joined(groups)});`);
    });
  }
}
