import type { ColumnFacts } from "./columns.js";
import type { Advice } from "./search/advice.js";
import { columnsRead, type Fill } from "./trials/fill.js";

/** Once a key is filled its groups are others, in which a sorted axis may go back. The records' own order cannot fail. */
function afterFilling(filled: ReadonlySet<ColumnFacts>, fill: Fill): Fill {
  if (fill.method === "with" || fill.order === "unsorted" || !fill.by.some(({ facts }) => filled.has(facts)))
    return fill;
  return { ...fill, along: undefined, order: undefined };
}

/**
 * Each column was measured beside the others as they came, so it is filled before any that its statements read. Of two
 * that read each other, one must go second.
 */
export function inRunningOrder(advice: readonly Advice[]): Advice[] {
  const reads = new Map(
    advice.map((each) => [
      each,
      new Set(each.steps.flatMap(({ fill }) => columnsRead(fill).map(({ facts }) => facts))),
    ]),
  );
  const ordered: Advice[] = [];
  const filled = new Set<ColumnFacts>();
  const met = new Set<Advice>();
  const add = (next: Advice): void => {
    if (met.has(next)) return;
    met.add(next);
    for (const reader of next.steps.length > 0 ? advice : [])
      if (reads.get(reader)?.has(next.column)) add(reader);
    ordered.push({
      ...next,
      steps: next.steps.map((step) => ({ ...step, fill: afterFilling(filled, step.fill) })),
    });
    if (next.steps.length > 0) filled.add(next.column);
  };
  advice.forEach(add);
  return ordered;
}
