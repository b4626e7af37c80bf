import type { Expression, Glob, Statement } from "../../language/syntax.js";

/** A heading without the case and the surrounding spaces that matching ignores. */
export const normalizeHeading = (name: string): string => name.trim().toLowerCase();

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

export function matchesGlob({ parts }: Glob, name: string, loose: boolean): boolean {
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
    const pending: Expression[] = [];
    if ("value" in statement) pending.push(statement.value);
    if ("condition" in statement) pending.push(statement.condition);
    const selectors =
      "columns" in statement ? [...statement.columns.include, ...statement.columns.except] : [];
    if (statement.kind === "fillFrom")
      selectors.push(...(statement.by?.include ?? []), ...(statement.along ? [statement.along] : []));
    for (const selector of selectors) {
      if (selector.kind === "path") pending.push({ kind: "column", name: selector.names[0] });
    }
    for (let next; (next = pending.pop());) {
      if (next.kind === "column" && !made.has(next.name)) wanted.add(next.name);
      else if (next.kind === "field") pending.push(next.target);
      else if (next.kind === "cast") pending.push(next.value);
      else if (next.kind === "call") for (const arg of next.args) pending.push(arg);
    }
    if (statement.kind === "assign") made.add(statement.target.names[0]);
  }
  return [...wanted];
}
