import type { AnyRecord } from "../../language/builder/typing.js";
import { type KeyTests, keyTests } from "../../plan/logical/column-tokens.js";
import type { Plan, Rest, Row } from "../../plan/logical/plan.js";
import { UNTYPED } from "../../types/data-type.js";
import { withMissingNans } from "./missing-nans.js";
import {
  checkRecord,
  growableCopy,
  outward,
  readKey,
  setKey,
  tokenFilter,
  type TokenFilter,
  writeKey,
} from "./values.js";

/** Moves values between a plan's slots and a record. It works on the copy that will be given out. */
export class RowMapper {
  /** By input column, unless the plan has `tokenGlobs`. */
  readonly filters: readonly (TokenFilter | undefined)[];
  private readonly filtersFor: (record: AnyRecord) => KeyTests<TokenFilter | undefined>;
  private readonly named: ReadonlySet<string>;
  private readonly blankRow: Row;

  constructor(private readonly plan: Plan) {
    const byTokens = keyTests(plan, tokenFilter, (record: AnyRecord, { name }) =>
      Object.hasOwn(record, name),
    );
    this.filtersFor = plan.settings.native ? withMissingNans(plan, byTokens) : byTokens;
    this.filters = this.filtersFor({}).inputs;
    this.blankRow = Array.from({ length: plan.slotCount });
    this.named = new Set(plan.inputs.map(({ name }) => name));
  }

  copy(record: unknown): AnyRecord {
    checkRecord(record);
    return this.plan.outputs.every(({ name }) => name in record) ? { ...record } : growableCopy(record);
  }

  read(copy: AnyRecord): Row {
    const { inputs, rest } = this.plan;
    const filters = this.filtersFor(copy).inputs;
    const row = this.blankRow.slice();
    for (let input = 0; input < inputs.length; input++)
      row[inputs[input].slot] = readKey(copy, inputs[input].name, filters[input]);
    if (rest >= 0) row[rest] = this.readRest(copy);
    return row;
  }

  /** A fill writes only what it changed, so a null that it could not fill keeps its spelling. */
  write(row: Row, copy: AnyRecord): AnyRecord {
    const { outputs, rest, settings } = this.plan;
    if (!this.plan.open) return this.selected(row);
    const filters = this.filtersFor(copy).inputs;
    if (rest >= 0) this.writeRest(row[rest] as Rest, copy);
    for (const { name, type, slot, input, written } of outputs) {
      if (written === "assigned" || row[slot] !== readKey(copy, name, filters[input])) {
        writeKey(copy, name, outward(row[slot], type, settings));
      }
    }
    return copy;
  }

  /** After a `select`, a record has just the output columns, and each of them. */
  private selected(row: Row): AnyRecord {
    const record: AnyRecord = {};
    for (const { name, type, slot } of this.plan.outputs)
      setKey(record, name, outward(row[slot] ?? null, type, this.plan.settings));
    return record;
  }

  readRest(copy: AnyRecord): Rest {
    const { other } = this.filtersFor(copy);
    const names = Object.keys(copy).filter((name) => !this.named.has(name));
    return { names, values: names.map((name) => readKey(copy, name, other(name))) };
  }

  writeRest({ names, values }: Rest, copy: AnyRecord): void {
    const { other } = this.filtersFor(copy);
    names.forEach((name, index) => {
      if (values[index] !== readKey(copy, name, other(name)))
        writeKey(copy, name, outward(values[index], UNTYPED, this.plan.settings));
    });
  }
}
