import type { Expression } from "../syntax.js";
import { Column, nodeOf, type NeedsOf, type Operand, type ValueOf } from "./column.js";

/** A CASE that can take more branches. Without `otherwise` it is null where no condition is true. */
export class When<V, N extends string> extends Column<V | null, N> {
  /** @internal */
  constructor(private readonly branches: readonly Expression[]) {
    super({ kind: "call", name: "case", args: branches });
  }

  when<C extends string, A extends Operand>(
    condition: Column<unknown, C>,
    value: A,
  ): When<V | ValueOf<A>, N | C | NeedsOf<A>> {
    return new When([...this.branches, nodeOf(condition), nodeOf(value)]);
  }

  otherwise<A extends Operand>(value: A): Column<V | ValueOf<A>, N | NeedsOf<A>> {
    return new Column({ kind: "call", name: "case", args: [...this.branches, nodeOf(value)] });
  }
}

/**
 * Starts a CASE.
 *
 * @example when(col("closed_at").isNotNull(), "closed").otherwise("open")
 */
export function when<C extends string, A extends Operand>(
  condition: Column<unknown, C>,
  value: A,
): When<ValueOf<A>, C | NeedsOf<A>> {
  return new When<never, never>([]).when(condition, value);
}
