// `fill COLUMNS from TABLE on KEYS`: which columns of the table go with which of the record.
import { type NullfixError, programError, withHint } from "../../../core/errors.js";
import { printName } from "../../../core/names.js";
import { similarNames } from "../../../core/similar-names.js";
import type { TableSchema } from "../../../fills/lookup/table.js";
import type { Columns, FillFrom, Selector, Statement } from "../../../language/syntax.js";
import { type Field, UNTYPED } from "../../../types/data-type.js";
import { findByName } from "../names.js";
import type { Scope, ScopeColumn } from "../scope.js";
import { checkFieldOfArray } from "../warnings/mistakes.js";
import { isOpaqueInGlob, passedOverNote } from "./passed-over.js";
import { selectColumns, type Selected } from "./selection.js";
import type { StepList } from "./step-list.js";

const MAX_LISTED = 12;

type LookupFill = FillFrom & Required<Pick<FillFrom, "lookup" | "by">>;

export const isLookup = (statement: Statement): statement is LookupFill =>
  statement.kind === "fillFrom" && statement.lookup !== undefined;

/** A nested field goes by its whole path in a table, or else by its last name. */
const namesFor = (path: readonly string[]): string[] => [...new Set([path.join("."), path[path.length - 1]])];

const pathOf = ({ column, fields }: Selected): string[] => [column.name, ...fields];

/** The columns of a table that the statements can use, in whatever input they meet. */
export function usableColumns<Column extends Field>(
  statements: readonly Statement[],
  table: string,
  columns: readonly Column[],
): readonly Column[] {
  const own = statements.filter(isLookup).filter(({ lookup }) => lookup.table === table);
  const selectors = own.flatMap(({ columns, by }) => [...columns.include, ...by.include]);
  if (selectors.some(({ kind }) => kind !== "path")) return columns;
  const names = [
    ...selectors.flatMap((selector) => (selector.kind === "path" ? namesFor(selector.names) : [])),
    ...own.flatMap(({ lookup }) => lookup.keys.flatMap((name) => name ?? [])),
  ];
  return columns.filter((column) => names.some((name) => findByName([column], name, true).length > 0));
}

/** Finds columns in a table. One whose columns are not known has any that is named. */
class TableScope {
  constructor(
    private readonly name: string,
    private readonly schema: TableSchema | undefined,
  ) {}

  find(names: readonly string[]): string | undefined {
    const { columns = [], loose = false } = this.schema ?? {};
    const found =
      names.map((name) => findByName(columns, name, loose)).find(({ length }) => length > 0) ?? [];
    if (found.length <= 1) return found.at(0)?.name;
    const message = `The lookup table ${printName(this.name)} has ${found.length} columns called ${printName(found[0].name)}.`;
    throw programError("AMBIGUOUS_REFERENCE", message, { hint: "Give them different headings." });
  }

  resolve(names: readonly string[], advice = ""): string {
    const last = names[names.length - 1];
    const found = this.schema?.columns ? this.find(names) : last;
    if (found === undefined) throw this.unresolved(`no column ${printName(last)}`, last, advice);
    return found;
  }

  unresolved(lack: string, name = "", advice = ""): NullfixError {
    const names = this.schema?.columns?.map((column) => column.name) ?? [];
    const near = similarNames(name, names).map(printName);
    const listed =
      names.slice(0, MAX_LISTED).map(printName).join(", ") + (names.length > MAX_LISTED ? ", …" : "");
    const guess = near.length > 0 ? `Did you mean ${near.join(" or ")}? ` : "";
    return programError("UNRESOLVED_COLUMN", `The lookup table ${printName(this.name)} has ${lack}.`, {
      hint: `${guess}Its columns are ${listed}. ${advice}`.trim(),
    });
  }
}

function refuseOpaque({ name, opaque }: ScopeColumn): void {
  if (opaque === undefined) return;
  throw programError(
    "DATATYPE_MISMATCH",
    `${printName(name)} is ${opaque}, which no lookup table can fill.`,
    {
      hint: "Leave that column out.",
    },
  );
}

/** A join in other tools adds the table's columns, so a user may expect that of a fill. */
function checkIsNotNew(selector: Selector, table: TableScope, scope: Scope): void {
  if (selector.kind !== "path" || selector.names.length > 1 || !scope.mustExist) return;
  const [name] = selector.names;
  if (scope.find(name) !== undefined || table.find([name]) === undefined) return;
  const hint = `Only the table has it. To add it to the records, put this first: ${printName(name)} = null;`;
  throw withHint(scope.unresolved(printName(name), name, selector.span), hint);
}

/** Among open records a glob reaches keys that the program does not name, so those that the table has are named here. */
function selectTargets(
  columns: Columns,
  keys: readonly Selected[],
  schema: TableSchema | undefined,
  list: StepList,
): readonly Selected[] {
  const { scope } = list.planning.typer;
  const spared = keys.map(({ column }) => column);
  const { selected, rest } = selectColumns(scope, columns, spared);
  if (rest === undefined) return selected;
  for (const { name } of schema?.columns ?? []) if (rest(name)) scope.resolve(name);
  return selectColumns(scope, columns, spared).selected;
}

export function planLookup({ columns, by, lookup }: LookupFill, list: StepList): void {
  const { typer, notes, tables = {} } = list.planning;
  const { scope } = typer;
  const schema = Object.hasOwn(tables, lookup.table) ? tables[lookup.table] : undefined;
  const table = new TableScope(lookup.table, schema);
  const keys = by.include.flatMap((path) => selectColumns(scope, { include: [path], except: [] }).selected);
  const keyNames = keys.map((key, at) => {
    const written = lookup.keys[at];
    const advice = `If it has another name there, write \`on ${pathOf(key).map(printName).join(".")} = NAME\`.`;
    return written === undefined ? table.resolve(namesFor(pathOf(key)), advice) : table.resolve([written]);
  });

  for (const selector of columns.include) checkIsNotNew(selector, table, scope);
  const shared = selectTargets(columns, keys, schema, list).filter(
    (each) => !each.byGlob || ![undefined, ...keyNames].includes(table.find(namesFor(pathOf(each)))),
  );
  if (shared.length === 0 && scope.mustExist && schema?.columns)
    throw table.unresolved("none of the columns that the fill chooses");
  const passedOver = shared.filter(isOpaqueInGlob).map(({ column }) => column);
  if (passedOver.length > 0) notes.push(passedOverNote(passedOver, "be filled"));
  const selected = shared.filter((each) => !isOpaqueInGlob(each));
  const names = selected.map((each) => table.resolve(namesFor(pathOf(each))));
  for (const each of selected) checkFieldOfArray(each, list);

  const keyColumns = keys.map((each) => list.fillColumn(list.extractField(each)));
  const targets = selected.map((each) => list.extractField(each));
  for (const column of targets) {
    refuseOpaque(column);
    // A column that has held only nulls takes whatever the table has.
    if (column.type.kind === "void") column.type = UNTYPED;
  }
  list.steps.push({
    kind: "fill",
    statement: list.statement,
    method: "from",
    columns: targets.map((column, at) => list.fillColumn(column, selected[at].optional)),
    by: keyColumns,
    lookup: { table: lookup.table, keys: keyNames, columns: names, foreignText: schema?.foreignText },
  });
  targets.forEach((column, at) => {
    column.isAbsent &&= selected[at].optional;
    list.wrote(column, "filled");
    list.writeFieldBack(selected[at], column);
  });
}
