import type { Plan } from "../plan/logical/plan.js";
import { type Code, joined, js, type Piece, quoted, Unit } from "./code.js";

/** With more columns than this, they live in an array, and what is done to many of them is a loop. */
const MAX_COLUMN_VARIABLES = 64;
/** Too many variables overflow the stack. */
const MAX_VARIABLES = 256;
const MIN_LOOP = 4;

/** One of the columns that `Slots.each` goes over. */
export interface ColumnCode<Item> {
  /** Undefined within a loop. */
  readonly slot?: number;
  readonly held: Code;
  /** What the source read for it. */
  readonly initial: Code;
  field(name: keyof Item): Code;
}

/** Where generated code keeps each slot: in a variable, or in the array `row`. */
export class Slots {
  readonly wide: boolean;
  private readonly columns: ReadonlySet<number>;
  private readonly variables = new Map<string, Code>();

  /** `used` are the slots that the code will touch. */
  constructor(
    private readonly unit: Unit,
    plan: Pick<Plan, "inputs" | "outputs">,
    used: ReadonlySet<number>,
  ) {
    this.columns = new Set(
      [...plan.inputs, ...plan.outputs].flatMap(({ slot }) => (used.has(slot) ? slot : [])),
    );
    this.wide = this.columns.size > MAX_COLUMN_VARIABLES;
  }

  at(slot: number): Code {
    return this.inRow(slot) ? js`row[${slot}]` : this.variable(js`s${slot}`);
  }

  /** Where the source leaves a copy of what it read. It is undefined for a slot that the source does not read. */
  initial(slot: number): Code {
    return this.wide ? js`initial[${slot}]` : this.variable(js`c${slot}`);
  }

  /** The same code for each item, written out or as a loop. */
  each<Item extends { readonly slot: number }>(
    items: readonly Item[],
    body: (column: ColumnCode<Item>) => Piece,
  ): Code {
    if (!this.wide || items.length < MIN_LOOP) {
      const columnOf = (item: Item): ColumnCode<Item> => ({
        slot: item.slot,
        held: this.at(item.slot),
        initial: this.initial(item.slot),
        field: (name) => this.literal(item[name]),
      });
      return js`${items.map((item) => body(columnOf(item)))}`;
    }
    // A loop can reach only the slots in the row, and the order of the items must be kept.
    const other = items.findIndex(({ slot }) => !this.columns.has(slot));
    if (other >= 0)
      return js`${[items.slice(0, other), [items[other]], items.slice(other + 1)].map((part) => this.each(part, body))}`;
    const lists = new Map<keyof Item, Code>();
    const field = (name: keyof Item): Code => {
      const values = items.map((item) => item[name]);
      const [first] = values;
      if (typeof first === "number" && values.every((value, index) => value === first + index))
        return js`(${first} + column)`;
      if (!lists.has(name))
        lists.set(
          name,
          this.unit.refer(typeof values[0] === "number" ? Int32Array.from(values as number[]) : values),
        );
      return js`${lists.get(name) as Code}[column]`;
    };
    return js`for (let column = 0; column < ${items.length}; column++) {
const slot = ${field("slot")};
${body({ held: js`row[slot]`, initial: js`initial[slot]`, field })}
}`;
  }

  /** Copies those of the slots that are variables into `row`, or out of it. */
  toRow(slots: Iterable<number>): Code[] {
    return [...slots].flatMap((slot) => (this.inRow(slot) ? [] : js`row[${slot}] = ${this.at(slot)};`));
  }

  fromRow(slots: Iterable<number>): Code[] {
    return [...slots].flatMap((slot) => (this.inRow(slot) ? [] : js`${this.at(slot)} = row[${slot}];`));
  }

  /** Declares the variables that have been asked for, so it comes last. */
  declarations(): Code {
    return this.variables.size > 0 ? js`let ${joined([...this.variables.values()])};` : js``;
  }

  private inRow(slot: number): boolean {
    return (
      (this.wide && this.columns.has(slot)) ||
      (this.variables.size >= MAX_VARIABLES && !this.variables.has(`s${slot}`) && !this.columns.has(slot))
    );
  }

  private variable(name: Code): Code {
    this.variables.set(name.source, name);
    return name;
  }

  private literal(value: unknown): Code {
    return typeof value === "number"
      ? js`${value}`
      : typeof value === "string"
        ? quoted(value)
        : this.unit.refer(value);
  }
}
