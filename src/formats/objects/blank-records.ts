import type { Expansion } from "../../fills/batch/expansion.js";
import type { AnyRecord } from "../../language/builder/typing.js";
import type { Row } from "../../plan/logical/plan.js";
import type { RowMapper } from "./rows.js";
import { setKey } from "./values.js";

/** Consecutive records: the copies that will be given out, and their slots. */
export interface MappedRecords {
  readonly copies: AnyRecord[];
  readonly rows: (Row | null)[];
}

/** A blank record has the keys of the one that it stands before, and null for each. */
export function withBlankRecords(
  own: MappedRecords,
  { records }: Expansion,
  mapper: Pick<RowMapper, "read">,
): MappedRecords {
  const { copies, rows }: MappedRecords = { copies: [], rows: [] };
  for (const item of records) {
    const copy = item < 0 ? {} : own.copies[item];
    if (item < 0) for (const key of Object.keys(own.copies[~item])) setKey(copy, key, null);
    copies.push(copy);
    rows.push(item < 0 ? mapper.read(copy) : own.rows[item]);
  }
  return { copies, rows };
}
