import { programError } from "../../../core/errors.js";
import { printName } from "../../../core/names.js";
import { similarNames } from "../../../core/similar-names.js";
import { printSelector } from "../../../language/print-columns.js";
import { selectorsIn } from "../../../language/walk.js";
import type {
  Columns,
  ColumnTest,
  Glob,
  NestedPath,
  Path,
  PathStep,
  Range,
  Selector,
} from "../../../language/syntax.js";
import { isUntyped } from "../../../types/data-type.js";
import { passing } from "./column-tests.js";
import { matchesEveryName, matchesGlob } from "../names.js";
import { type Exception, type Route, routesOf } from "../nested/routes.js";
import type { ScopeColumn, Scope } from "../scope.js";
import { withSpan } from "../typing.js";
import { isOpaqueInGlob } from "./passed-over.js";

export interface Selected {
  readonly column: ScopeColumn;
  /** The fields that lead from the column to a nested value. */
  readonly fields: readonly string[];
  readonly byGlob: boolean;
  /** Chosen by a glob among open records, so only where the record has the key; or else `inStruct`. */
  readonly optional: boolean;
  /** A field that a nested path chose, which is absent where its struct is null. */
  readonly inStruct?: boolean;
}

export interface Selection {
  readonly selected: readonly Selected[];
  /** For open records: which of the keys that the program never names are chosen too. */
  readonly rest?: (name: string) => boolean;
}

const MAX_ANSWERS = 4096;

const isGlob = (selector: Selector): selector is Glob => selector.kind === "glob";

const exists = (column: ScopeColumn): boolean => !column.unseen || column.written !== "never";

/** A column that the glob would match but for a slip at one of its ends; or else its own letters. */
function nearMatch({ columns }: Scope, { parts }: Glob): string {
  const [first, last] = [parts[0], parts[parts.length - 1]];
  const endOf = (name: string): string => (first ? name.slice(0, first.length) : name.slice(-last.length));
  const [near] = similarNames(
    first || last,
    columns.map(({ name }) => endOf(name)),
  );
  return columns.find(({ name }) => endOf(name) === near)?.name ?? parts.join("");
}

function columnsIn(scope: Scope, { first, last, span }: Range): ScopeColumn[] {
  if (scope.known === "some") return [first, last].map((name) => scope.resolve(name, span));
  const [from, to] = [first, last].map((name) => {
    const column = scope.find(name, span);
    if (column && exists(column) && !column.isAbsent) return scope.columns.indexOf(column);
    throw scope.unresolved(printName(name), name, span);
  });
  if (from <= to) return scope.columns.slice(from, to + 1).filter(exists);
  throw programError(
    "UNRESOLVED_COLUMN",
    `${printName(last)} comes before ${printName(first)}, so the range is empty.`,
    {
      span,
      hint: `Write ${printName(last)}..${printName(first)}.`,
    },
  );
}

function columnsPassing(scope: Scope, test: ColumnTest, mustMatch: boolean): ScopeColumn[] {
  if (selectorsIn(test.columns).some((selector) => pathStepsOf(scope, selector))) {
    throw programError("UNSUPPORTED_FEATURE", `\`${test.test}\` tests whole columns, not nested fields.`, {
      span: test.span,
      hint: "Name the fields without it.",
    });
  }
  const { selected } = selectColumns(scope, test.columns, [], mustMatch);
  return passing(
    scope,
    test,
    selected.map(({ column }) => column),
  );
}

/** The columns that a list of names, ranges and globs chooses, each once. No glob chooses one of `spared`. */
export function selectColumns(
  scope: Scope,
  columns: Columns,
  spared: readonly ScopeColumn[] = [],
  mustMatch = scope.mustExist,
): Selection {
  const [include, written] = [columns.include, columns.except].map((list) =>
    list.map((selector) => asHeadings(scope, selector)),
  );
  const except = written.map((selector) => (selector.kind === "nested" ? columnOf(selector) : selector));
  const matchesAny = (globs: readonly Glob[], name: string): boolean =>
    globs.some((glob) => matchesGlob(glob, name, scope.loose));
  const exceptedGlobs = except.filter(isGlob);
  const excepted = new Set(
    except.flatMap((each) =>
      isGlob(each)
        ? []
        : each.kind === "test"
          ? columnsPassing(scope, each, mustMatch)
          : each.kind === "range"
            ? columnsIn(scope, each)
            : [scope.resolve(scope.split(each.names)[0], each.span)],
    ),
  );
  const chosen = new Map<ScopeColumn | string, Selected>();

  for (const selector of include) {
    if (selector.kind === "path") {
      const [name, ...fields] = scope.split(selector.names);
      const column = scope.resolve(name, selector.span);
      column.mentioned ||= column.written !== "assigned";
      chosen.set(fields.length > 0 ? JSON.stringify(selector.names) : column, {
        column,
        fields,
        byGlob: false,
        optional: false,
      });
      continue;
    }
    if (selector.kind === "nested") {
      for (const each of fieldsIn(scope, selector, written))
        chosen.set(JSON.stringify([each.column.name, ...each.fields]), each);
      continue;
    }
    const matching = isGlob(selector)
      ? scope.columns.filter((column) => exists(column) && matchesAny([selector], column.name))
      : selector.kind === "test"
        ? columnsPassing(scope, selector, mustMatch)
        : columnsIn(scope, selector);
    if (matching.length === 0 && mustMatch && isGlob(selector) && !matchesEveryName(selector)) {
      throw scope.unresolved(
        `that matches ${selector.parts.join("*")}`,
        nearMatch(scope, selector),
        selector.span,
      );
    }
    for (const column of matching) {
      if (!chosen.has(column) && !spared.includes(column))
        chosen.set(column, { column, fields: [], byGlob: true, optional: scope.open });
    }
  }

  const selected = [...chosen.values()].filter(
    ({ column, inStruct }) => inStruct || (!excepted.has(column) && !matchesAny(exceptedGlobs, column.name)),
  );
  const globs = include.filter(isGlob);
  if (!scope.open || globs.length === 0) return { selected };
  return { selected, rest: keyTest(globs, exceptedGlobs, matchesAny) };
}

/** As with `a.b`, headings that hold the dot themselves serve for `a.*` when there is no column `a`. */
export function asHeadings(scope: Scope, selector: Selector): Selector {
  if (selector.kind !== "nested" || !scope.loose) return selector;
  const { column, steps, span } = selector;
  if (typeof column === "string" && scope.find(column)) return selector;
  const parts = typeof column === "string" ? [column] : [...column.parts];
  for (const step of steps) {
    if (typeof step !== "string" && step.kind === "elements") return selector;
    const [first, ...others] = typeof step === "string" ? [step] : step.parts;
    parts.push(`${parts.pop()}.${first}`, ...others);
  }
  const glob: Glob = { kind: "glob", parts, span };
  return parts.length > 1 && scope.columns.some(({ name }) => matchesGlob(glob, name, true))
    ? glob
    : selector;
}

const columnOf = ({ column, span }: NestedPath): Path | Glob =>
  typeof column === "string" ? { kind: "path", names: [column], span } : { ...column, span };

/** The column and the way into it, for a selector that names a part of a column. */
export function pathStepsOf(scope: Scope, written: Selector): readonly PathStep[] | undefined {
  const selector = asHeadings(scope, written);
  if (selector.kind === "nested") return [selector.column, ...selector.steps];
  const names = selector.kind === "path" ? scope.split(selector.names) : [];
  return names.length > 1 ? names : undefined;
}

/**
 * The columns that a nested path starts from, with the routes into each. Among open records a glob also gives a test
 * for the keys that the program never names. No route leads to a part that one of `taken` names.
 */
export function routesIn(
  scope: Scope,
  path: NestedPath,
  except: readonly Selector[],
  taken: readonly Selector[] = [],
  adds = false,
): { column: ScopeColumn | ((key: string) => boolean); routes: Route[] }[] {
  const exceptions = (selectors: readonly Selector[], exact: boolean): Exception[] =>
    selectors.flatMap((selector) => {
      const steps = pathStepsOf(scope, selector);
      return steps ? { steps, exact } : [];
    });
  const request = {
    steps: [path.column, ...path.steps],
    except: [...exceptions(except, false), ...exceptions(taken, true)],
    adds,
    loose: scope.loose,
  };
  const { selected, rest } = selectColumns(scope, {
    include: [columnOf(path)],
    except: except.filter((selector) => !pathStepsOf(scope, selector)),
  });
  return withSpan(path.span, () => [
    ...selected.flatMap((each) =>
      isOpaqueInGlob(each) ? [] : { column: each.column, routes: routesOf(each.column, request) },
    ),
    ...(rest ? [{ column: rest, routes: routesOf(undefined, request) }] : []),
  ]);
}

/** The fields of structs that a nested path stands for, where each is needed as a column of its own. */
function fieldsIn(scope: Scope, path: NestedPath, except: readonly Selector[]): Selected[] {
  return routesIn(scope, path, except).flatMap(({ column, routes }) =>
    routes.map(({ levels }) => {
      const fields = levels.flatMap((level) => (level.kind === "named" ? level.names : []));
      const isKnown = typeof column !== "function" && fields.length === levels.length;
      if (isKnown && !isUntyped(column.type))
        return { column, fields, byGlob: true, optional: true, inStruct: true };
      const inArray = levels.some(({ kind }) => kind === "elements");
      throw programError(
        "UNSUPPORTED_FEATURE",
        `${printSelector(path)} cannot stand here, since its ${inArray ? "elements" : "fields"} differ from record to record.`,
        {
          span: path.span,
          hint: `It works with fill … with, an assignment, drop and dropna. ${inArray ? "To read a field of every element as one array, leave out [*]: items.qty." : "Here, name each field, or declare the column as a struct with --schema."}`,
        },
      );
    }),
  );
}

/** It is asked about every key of every record, so it remembers its first answers. */
function keyTest(
  globs: readonly Glob[],
  excepted: readonly Glob[],
  matchesAny: (globs: readonly Glob[], name: string) => boolean,
): (name: string) => boolean {
  if (excepted.length === 0 && globs.some(matchesEveryName)) return () => true;
  const answers = new Map<string, boolean>();
  return (name) => {
    let answer = answers.get(name);
    if (answer !== undefined) return answer;
    answer = matchesAny(globs, name) && !matchesAny(excepted, name);
    if (answers.size < MAX_ANSWERS) answers.set(name, answer);
    return answer;
  };
}
