// `numeric(…)`, `text(…)`, `empty(…)` and `sparse(…)` choose columns by their values. A pass finds which pass each test.

/** A column's name; or for a heading that repeats, also how many of that name come before it. */
export type ColumnKey = string | readonly [name: string, earlier: number];

/** The input's columns that pass each test, by the text of its selector. Plain data. */
export type ColumnChoices = Readonly<Record<string, readonly ColumnKey[]>>;

/** What one selector chose for one statement. */
export interface Chosen {
  readonly selector: string;
  readonly columns: readonly string[];
}

export function columnKeys(columns: readonly { readonly name: string }[]): ColumnKey[] {
  const counts = new Map<string, number>();
  return columns.map(({ name }) => {
    const earlier = counts.get(name) ?? 0;
    counts.set(name, earlier + 1);
    return earlier === 0 ? name : [name, earlier];
  });
}

export const chosenNames = (choices: ColumnChoices = {}): string[] =>
  Object.values(choices).flatMap((keys) => keys.map((key) => (typeof key === "string" ? key : key[0])));
