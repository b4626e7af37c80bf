// Questions about a case, and edited copies of one, for the list of allowed differences.
import { identifier } from "./cases/expressions.js";

/** An option whose value is `undefined` is removed. */
export function withOptions(testCase, changes) {
  const entries = Object.entries({ ...testCase.options, ...changes });
  return { ...testCase, options: Object.fromEntries(entries.filter(([, value]) => value !== undefined)) };
}

/** The case with each record's text edited, or `undefined` if that changes nothing. */
export function editRecords(testCase, edit) {
  if (!testCase.inputs.some(({ records }) => records.some((record) => edit(record) !== record)))
    return undefined;
  return {
    ...testCase,
    inputs: testCase.inputs.map((input) => ({ ...input, records: input.records.map(edit) })),
  };
}

/** The columns that a `fill … with` at this index fills, and that the schema, Parquet or an assignment typed. */
export function typedTargets({ statements, options, inputs }, index) {
  const isTyped = (column) =>
    inputs?.[0].parquet ||
    `, ${options.schema}`.includes(`, ${identifier(column)} `) ||
    statements.slice(0, index).some(({ assigns }) => assigns === column);
  return statements[index].fillWith?.columns.filter(isTyped) ?? [];
}

const CHOOSING = /^((coalesce|nvl2?|ifnull|nullif(zero)?|zeroifnull|nanvl|if|greatest|least)\(|CASE )/;
const REFERENCE = /^([\p{L}\d_]+|`.*`)$/u;

/** Whether a fill or a choosing function, and not some other function, is the last to write the column. */
export function writesChosenValue({ statements }, column) {
  const last = statements.findLastIndex(({ assigns }) => assigns === column);
  const isFilled = statements
    .slice(last + 1)
    // A fill from other records brings no new kind of value into a computed column.
    .some(({ fillWith, fills }) => (fillWith?.columns ?? (last < 0 ? fills : undefined))?.includes(column));
  return isFilled || (last >= 0 && [CHOOSING, REFERENCE].some((form) => form.test(statements[last].value)));
}
