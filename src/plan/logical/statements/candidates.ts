import { NullfixError } from "../../../core/errors.js";
import type { ColumnTest, Columns, Statement } from "../../../language/syntax.js";
import { columnTestsIn, hasSelect } from "../../../language/walk.js";
import { DEFAULT_SETTINGS } from "../../../types/settings.js";
import type { Layout } from "../plan.js";
import { Scope } from "../scope.js";
import { selectColumns } from "./selection.js";

/** The same columns, and those that its own tests would leave out. */
const untested = ({ include, except }: Columns): Columns => ({
  include: include.flatMap((each) => (each.kind === "test" ? untested(each.columns).include : each)),
  except: except.filter(({ kind }) => kind !== "test"),
});

/** The places of the input's columns that the test is asked about. Undefined if that takes the rest of the program. */
function candidatesOf(test: ColumnTest, layout: Layout): Set<number> | undefined {
  try {
    const { selected } = selectColumns(new Scope(layout, DEFAULT_SETTINGS), untested(test.columns));
    return new Set(selected.map(({ column }) => column.input));
  } catch (error) {
    if (error instanceof NullfixError) return undefined;
    throw error;
  }
}

/** A program's tests of values, and for each of a table's columns those that may choose it. The others need not be read. */
export function testsByColumn(
  statements: readonly Statement[],
  layout: Layout,
): { tests: ColumnTest[]; testsOf(input: number): ColumnTest[] } {
  const tests = columnTestsIn(statements);
  // A select can give a column any name.
  const candidates = tests.map((test) => (hasSelect(statements) ? undefined : candidatesOf(test, layout)));
  return { tests, testsOf: (input) => tests.filter((_, at) => candidates[at]?.has(input) ?? true) };
}
