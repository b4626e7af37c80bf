import { normalizeHeading } from "../../core/names.js";
import type { Expression, Glob, Selector, Statement } from "../../language/syntax.js";
import { columnListsIn, expressionsIn, nodesOf, selectorsIn } from "../../language/walk.js";

/** The items named exactly so, or else, when `loose`, those that differ only in case and surrounding spaces. */
export function findByName<T extends { readonly name: string }>(
  items: readonly T[],
  name: string,
  loose: boolean,
): T[] {
  const exact = items.filter((item) => item.name === name);
  if (exact.length > 0 || !loose) return exact;
  const wanted = normalizeHeading(name);
  return items.filter((item) => normalizeHeading(item.name) === wanted);
}

/** Whether the glob is nothing but stars. */
export const matchesEveryName = ({ parts }: Glob): boolean => parts.every((part) => part === "");

export function matchesGlob({ parts }: Pick<Glob, "parts">, name: string, loose: boolean): boolean {
  const text = loose ? normalizeHeading(name) : name;
  const [first, ...others] = loose ? parts.map((part) => part.toLowerCase()) : parts;
  const last = others.pop() ?? "";
  let at = first.length;
  for (const part of others) {
    const found = text.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return text.startsWith(first) && text.endsWith(last) && at <= text.length - last.length;
}

export function matchesName(test: string | Glob, name: string, loose: boolean): boolean {
  if (typeof test !== "string") return matchesGlob(test, name, loose);
  return loose ? normalizeHeading(test) === normalizeHeading(name) : test === name;
}

/** The names of `a.b.c`, when the expression is nothing more than that. */
export function pathOf(expression: Expression): string[] | undefined {
  if (expression.kind === "column") return [expression.name];
  if (expression.kind !== "field") return undefined;
  const outer = pathOf(expression.target);
  return outer && [...outer, expression.name];
}

/** The names of the columns that a program expects to find in its input. */
export function wantedColumns(statements: readonly Statement[]): string[] {
  const wanted = new Set<string>();
  const made = new Set<string>();
  for (const statement of statements) {
    const lists = columnListsIn(statement).flatMap(selectorsIn);
    const names = [
      ...[...lists, ...("along" in statement && statement.along ? [statement.along] : [])]
        .flatMap(namesIn)
        .reverse(),
      ...expressionsIn(statement).flatMap((root) =>
        [...nodesOf(root)].flatMap((node) => (node.kind === "column" ? node.name : [])).reverse(),
      ),
    ];
    if (statement.kind === "assignEach") made.add("_");
    const own = statement.kind === "select" ? statement.items : [];
    const aliases = own.flatMap(({ name, value }) =>
      name === undefined || [...nodesOf(value)].some((node) => node.kind === "column" && node.name === name)
        ? []
        : name,
    );
    for (const name of aliases) made.add(name);
    for (const name of names) if (!made.has(name)) wanted.add(name);
    if (statement.kind === "assign") made.add(statement.target.names[0]);
    if (statement.kind === "flag") for (const name of lists.flatMap(namesIn)) made.add(`${name}_missing`);
  }
  return [...wanted];
}

function namesIn(selector: Selector): string[] {
  if (selector.kind === "path") return [selector.names[0]];
  if (selector.kind === "nested") return typeof selector.column === "string" ? [selector.column] : [];
  return selector.kind === "range" ? [selector.last, selector.first] : [];
}
