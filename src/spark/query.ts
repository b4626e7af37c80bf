import { call, cases, comment, identifier, infix, isTrue, NULL, numeral, Sql } from "./sql.js";

/** A left join with a small table, which is sent to every task, so that the records stay where they are. */
interface Join {
  readonly name: Sql;
  /** The query that gives the table, and its columns, whose names are `fresh`. */
  readonly relation: string;
  readonly columns: readonly Sql[];
  readonly condition: Sql;
}

/** A stage in which new records stand before some of the others. */
export interface Insertion {
  readonly isInserted: Sql;
  /** Counts the records that stand before one, and then that one, from 1. */
  readonly ordinal: Sql;
  /** A column in which the new records have the value that an expression had for the record after them. */
  keep(this: void, value: Sql): Sql;
}

interface Stage {
  /** The generator whose rows each record is repeated for. Such a stage lists all its columns. */
  readonly lateralView?: string;
  readonly join?: Join & { readonly title?: string };
  /** A title is the comment above what it belongs to. */
  readonly columns: { readonly name: Sql; readonly value: Sql; readonly title?: string }[];
  readonly filter?: { readonly condition: Sql; readonly nullable: boolean; readonly title?: string };
}

const titled = (title: string | undefined, line: string): string[] =>
  title === undefined ? [line] : [comment(title), line];

/**
 * A chain of common table expressions. Each keeps every column of the one before and adds its own under new
 * names, so an expression made at one point means the same at every later one.
 */
export class Query {
  private readonly stages: Stage[] = [];
  private readonly taken: Set<string>;
  /** The stage of each column that has been added. */
  private readonly places = new Map<string, number>();
  /** The columns added since the last filter, by their expressions. */
  private readonly known = new Map<string, Sql>();
  /** The first stage to which a column may still be added. */
  private floor = 0;
  private title: string | undefined;

  constructor(
    private readonly table: string,
    columns: readonly string[],
  ) {
    this.taken = new Set([table, ...columns].map((name) => name.toLowerCase()));
  }

  get added(): string[] {
    return [...this.places.keys()];
  }

  get depth(): number {
    return this.stages.length;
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

  /** Puts this comment above the next column or filter, and keeps what follows below what came before. */
  addComment(title: string): void {
    this.title = title;
    this.floor = Math.max(this.floor, this.stages.length - 1);
  }

  /** Adds a column to the first stage that can compute it, since Spark's analysis takes passes for each stage. */
  define(hint: string, value: Sql): Sql {
    const known = this.known.get(value.text);
    if (known) return known;
    let place = this.floor;
    for (const [word] of value.text.matchAll(/\w+/g))
      place = Math.max(place, (this.places.get(word) ?? -1) + 1);
    const name = this.fresh(hint);
    (this.stages[place] ??= { columns: [] }).columns.push({ name, value, title: this.takeTitle() });
    this.places.set(name.text, place);
    this.known.set(value.text, name);
    return name;
  }

  where(condition: Sql, nullable = false): void {
    this.floor = this.stages.push({ columns: [], filter: { condition, nullable, title: this.takeTitle() } });
    this.known.clear();
  }

  join(join: Join): void {
    for (const { text } of join.columns) this.places.set(text, this.stages.length);
    this.floor = this.stages.push({ columns: [], join: { ...join, title: this.takeTitle() } });
  }

  /** Puts `count` records before each. In them the table's columns are their `blank`s, and any that were added are null. */
  insert(table: readonly { readonly name: Sql; readonly blank: Sql }[], count: Sql): Insertion {
    const [ordinal, isInserted] = [this.fresh("ordinal"), this.fresh("is_inserted")];
    const isNew = infix(ordinal, "<=", count);
    const blanks = [...table, ...this.added.map((name) => ({ name: new Sql(name), blank: NULL }))];
    const columns: Stage["columns"] = blanks.map(({ name, blank }) => ({
      name,
      value: cases([[isNew, blank]], name),
    }));
    const place = this.stages.length;
    const add = (name: Sql, value: Sql): Sql => {
      columns.push({ name, value });
      this.places.set(name.text, place);
      return name;
    };
    add(ordinal, ordinal);
    add(isInserted, isNew);
    const ordinals = call("explode", call("sequence", numeral(1), infix(count, "+", numeral(1))));
    this.floor = this.stages.push({
      columns,
      lateralView: `${ordinals} ${this.fresh("ordinals")} AS ${ordinal}`,
    });
    this.known.clear();
    return { isInserted, ordinal, keep: (value) => add(this.fresh("kept"), value) };
  }

  /** The WITH clause, and the name of the last relation. */
  render(): { prelude: string; from: string } {
    const lastFilter = this.stages.findLastIndex((stage) => stage.filter);
    let from = this.table;
    const parts = this.stages.map(({ columns, filter, join, lateralView }, index) => {
      const items = columns.flatMap(({ name, value, title }, at) =>
        titled(title, `${value} AS ${name}${at < columns.length - 1 ? "," : ""}`),
      );
      const hint = join ? ` /*+ BROADCAST(${join.name}) */` : "";
      const lines = [
        lateralView ? "SELECT" : `SELECT${hint} *${items.length > 0 ? "," : ""}`,
        ...items.map((item) => `  ${item}`),
        `FROM ${from}`,
      ];
      if (lateralView) lines.push(`LATERAL VIEW ${lateralView}`);
      if (join) {
        const relation = join.relation.split("\n").map((line) => `  ${line}`);
        lines.push(
          ...titled(join.title, "LEFT JOIN ("),
          ...relation,
          `) AS ${join.name} ON ${join.condition}`,
        );
      }
      if (filter) {
        // Spark joins filters with AND, which after a null goes on to evaluate the next for a dropped record.
        const condition = filter.nullable && index < lastFilter ? isTrue(filter.condition) : filter.condition;
        lines.push(...titled(filter.title, `WHERE ${condition}`));
      }
      from = this.fresh("step").text;
      return `${from} AS (\n${lines.map((line) => `  ${line}\n`).join("")})`;
    });
    return { prelude: parts.length > 0 ? `WITH ${parts.join(",\n")}\n` : "", from };
  }

  private takeTitle(): string | undefined {
    const { title } = this;
    this.title = undefined;
    return title;
  }
}
