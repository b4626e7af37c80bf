import { comment, identifier, isTrue, type Sql } from "./sql.js";

interface Stage {
  readonly title: string | undefined;
  readonly columns: { readonly name: Sql; readonly value: Sql }[];
  readonly filter?: { readonly condition: Sql; readonly nullable: boolean };
}

export const selectList = (items: readonly string[], indent: string): string =>
  items.join(", ").length <= 80
    ? `SELECT ${items.join(", ")}`
    : `SELECT\n${items.map((item) => `${indent}  ${item}`).join(",\n")}`;

/**
 * A chain of common table expressions. Each keeps every column of the one before and adds its own under new
 * names, so an expression made at one point means the same at every later one.
 */
export class Query {
  /** Every column that has been added. */
  readonly added: Sql[] = [];
  private readonly stages: Stage[] = [];
  private readonly taken: Set<string>;
  private title: string | undefined;

  constructor(
    private readonly table: string,
    columns: readonly string[],
  ) {
    this.taken = new Set([table, ...columns].map((name) => name.toLowerCase()));
  }

  /** A name that is not in use, made from `hint`. */
  fresh(hint: string): Sql {
    const stem = hint.replace(/\W+/g, "_").replace(/^(?=\d|$)/, "_");
    for (let number = 1; ; number++) {
      const name = `${stem}_${number}`;
      if (this.taken.has(name.toLowerCase())) continue;
      this.taken.add(name.toLowerCase());
      return identifier(name);
    }
  }

  /** Starts a new stage with the next column or filter, under this comment. */
  announce(title: string): void {
    this.title = title;
  }

  /** Adds a column, and gives its name. */
  define(hint: string, value: Sql): Sql {
    const last = this.stages.at(-1);
    const words = new Set(value.text.match(/\w+/g));
    const fits = last && !last.filter && !last.columns.some(({ name }) => words.has(name.text));
    const name = this.fresh(hint);
    (fits && this.title === undefined ? last : this.open()).columns.push({ name, value });
    this.added.push(name);
    return name;
  }

  where(condition: Sql, nullable = false): void {
    this.open({ condition, nullable });
  }

  /** The WITH clause, and the name of the last relation. */
  render(): { prelude: string; from: string } {
    const lastFilter = this.stages.findLastIndex((stage) => stage.filter);
    let from = this.table;
    const parts = this.stages.map(({ title, columns, filter }, index) => {
      const items = ["*", ...columns.map(({ name, value }) => `${value} AS ${name}`)];
      const lines = [selectList(items, "  "), `FROM ${from}`];
      if (title !== undefined) lines.unshift(comment(title));
      // Spark joins filters with AND, which after a null goes on to evaluate the next for a dropped record.
      if (filter)
        lines.push(
          `WHERE ${filter.nullable && index < lastFilter ? isTrue(filter.condition) : filter.condition}`,
        );
      from = this.fresh("step").text;
      return `${from} AS (\n${lines.map((line) => `  ${line}\n`).join("")})`;
    });
    return { prelude: parts.length > 0 ? `WITH ${parts.join(",\n")}\n` : "", from };
  }

  private open(filter?: Stage["filter"]): Stage {
    const stage = { title: this.title, columns: [], filter };
    this.stages.push(stage);
    this.title = undefined;
    return stage;
  }
}
