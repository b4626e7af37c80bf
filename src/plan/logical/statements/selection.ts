import { programError } from "../../../core/errors.js";
import { printName } from "../../../core/names.js";
import { nearest } from "../../../core/nearest.js";
import type { Columns, ColumnTest, Glob, Range, Selector } from "../../../language/syntax.js";
import { selectorsIn } from "../../../language/walk.js";
import { passing } from "../column-choices.js";
import { matchesGlob } from "../names.js";
import type { ScopeColumn, Scope } from "../scope.js";

export interface Selected {
  readonly column: ScopeColumn;
  /** The fields that lead from the column to a nested value. */
  readonly fields: readonly string[];
  readonly byGlob: boolean;
  /** Chosen by a glob among open records, so only where the record has the key. */
  readonly optional: boolean;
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
  const [near] = nearest(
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
  const { selected } = select(scope, test.columns, [], mustMatch);
  if (selectorsIn(test.columns).some(isNestedIn(scope))) {
    throw programError("UNSUPPORTED_FEATURE", `\`${test.test}\` tests whole columns, not nested fields.`, {
      span: test.span,
      hint: "Name the fields without it.",
    });
  }
  return passing(
    scope,
    test,
    selected.map(({ column }) => column),
  );
}

const isNestedIn =
  (scope: Scope) =>
  (selector: Selector): boolean =>
    selector.kind === "path" && scope.split(selector.names).length > 1;

/** The columns that a list of names, ranges and globs chooses, each once. No glob chooses one of `spared`. */
export function select(
  scope: Scope,
  { include, except }: Columns,
  spared: readonly ScopeColumn[] = [],
  mustMatch = scope.mustExist,
): Selection {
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
    const matching = isGlob(selector)
      ? scope.columns.filter((column) => exists(column) && matchesAny([selector], column.name))
      : selector.kind === "test"
        ? columnsPassing(scope, selector, mustMatch)
        : columnsIn(scope, selector);
    if (matching.length === 0 && mustMatch && isGlob(selector) && selector.parts.join("") !== "") {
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
    ({ column }) => !excepted.has(column) && !matchesAny(exceptedGlobs, column.name),
  );
  const globs = include.filter(isGlob);
  if (!scope.open || globs.length === 0) return { selected };
  return { selected, rest: keyTest(globs, exceptedGlobs, matchesAny) };
}

/** It is asked about every key of every record, so it remembers its first answers. */
function keyTest(
  globs: readonly Glob[],
  excepted: readonly Glob[],
  matchesAny: (globs: readonly Glob[], name: string) => boolean,
): (name: string) => boolean {
  if (excepted.length === 0 && globs.some(({ parts }) => parts.join("") === "")) return () => true;
  const answers = new Map<string, boolean>();
  return (name) => {
    let answer = answers.get(name);
    if (answer !== undefined) return answer;
    answer = matchesAny(globs, name) && !matchesAny(excepted, name);
    if (answers.size < MAX_ANSWERS) answers.set(name, answer);
    return answer;
  };
}
