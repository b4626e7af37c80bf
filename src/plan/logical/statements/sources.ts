import type { SourceSpan } from "../../../core/errors.js";
import { bind, constant, type Expr, mapChildren } from "../../../functions/expr.js";
import { printExpression } from "../../../language/print-expression.js";
import type { Expression } from "../../../language/syntax.js";
import { INT } from "../../../types/data-type.js";
import type { Typer } from "../typing.js";

/** The text of a part of the program: as the user wrote it, unless it came from the builder. */
export function asWritten<T extends { readonly span?: SourceSpan }>(
  node: T,
  print: (node: T) => string,
): string {
  return node.span ? node.span.source.text.slice(node.span.start, node.span.end) : print(node);
}

/**
 * Makes an expression say which of its arguments supplied its value. Each candidate sets `slot` to a constant
 * before it is evaluated, so the last to be evaluated is the supplier, unless the result is null.
 */
export class Sources {
  /** What each number in the slot stands for. The first is for a value that no argument supplied. */
  readonly texts: string[];
  private fallback = 0;

  constructor(
    private readonly typer: Typer,
    /** -1 when nothing is watching, and the expressions are left as they are. */
    private readonly slot: number,
    fallback: string,
  ) {
    this.texts = [fallback];
  }

  /** Types an argument that can become the result. */
  candidate(argument: Expression): Expr {
    const value = this.typer.type(argument);
    if (this.slot < 0) return value;
    return this.supplying(this.numberOf(asWritten(argument, printExpression)), value);
  }

  /** For a statement with several values: what supplies the next, unless one of its arguments does. */
  startValue(text: string): void {
    this.fallback = this.numberOf(text);
  }

  private numberOf(text: string): number {
    const known = this.texts.indexOf(text);
    return known < 0 ? this.texts.push(text) - 1 : known;
  }

  /** Types the right side of an assignment. */
  whole(expression: Expression): Expr {
    if (expression.kind !== "call") return this.typer.type(expression);
    const { chooses } = this.typer.definition(expression.name);
    if (!chooses) return this.typer.type(expression);
    const call = this.typer.call(expression, (arg, index) =>
      chooses(index, expression.args.length) ? this.candidate(arg) : this.typer.type(arg),
    );
    if (expression.name !== "zeroifnull") return call;
    // The one choosing function whose last candidate is not among its arguments.
    if (this.fallback === 0) this.texts[0] = "0";
    else this.startValue("0");
    return mapChildren(call, (candidate) => this.reset(candidate));
  }

  reset(value: Expr): Expr {
    return this.supplying(this.fallback, value);
  }

  private supplying(source: number, value: Expr): Expr {
    return this.slot < 0 ? value : bind([{ slot: this.slot, value: constant(source, INT) }], value);
  }
}
