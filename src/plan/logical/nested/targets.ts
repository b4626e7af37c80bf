// The nested paths among a statement's columns, and the steps that go through their parts.
import { programError } from "../../../core/errors.js";
import { castTo } from "../../../functions/convert.js";
import { choose, type Expr } from "../../../functions/expr.js";
import { isMissing } from "../../../functions/missing.js";
import type { Columns, NestedPath, Selector } from "../../../language/syntax.js";
import { isFloating, sameType, UNTYPED } from "../../../types/data-type.js";
import type { Assign, NestedStep, Parts, Remove } from "../plan.js";
import type { Scope, ScopeColumn } from "../scope.js";
import { asHeadings, routesIn, type Selected } from "../statements/selection.js";
import type { StepList } from "../statements/step-list.js";
import { resultTypeOf } from "./result-type.js";
import { isGlobStep, joinRoutes, type Route } from "./routes.js";

export interface NestedTarget extends Route {
  /** Or else a test for the keys of an open record that the program does not name. */
  readonly column: ScopeColumn | ((key: string) => boolean);
  readonly byGlob: boolean;
}

/** Takes the nested paths out of a list of columns. Where two of them lead to one part, only one has it. */
export function splitNested(
  scope: Scope,
  columns: Columns,
  adds = false,
): { plain: Columns; nested: Iterable<NestedTarget> } {
  const include = columns.include.map((selector) => asHeadings(scope, selector));
  const paths = include.filter((selector) => selector.kind === "nested");
  const others = include.filter((selector) => selector.kind !== "nested");
  // Each path is followed only when its turn comes, since those before it may change a column's type.
  function* targets(): Generator<NestedTarget> {
    for (const [index, path] of paths.entries())
      yield* targetsOf(scope, path, columns.except, [...others, ...paths.slice(0, index)], adds);
  }
  return { plain: { include: others, except: columns.except }, nested: targets() };
}

function targetsOf(
  scope: Scope,
  path: NestedPath,
  except: readonly Selector[],
  taken: readonly Selector[],
  adds: boolean,
): NestedTarget[] {
  const byGlob = [path.column, ...path.steps].some(isGlobStep);
  return routesIn(scope, path, except, taken, adds).flatMap(({ column, routes }) => {
    // A key that no record has is not to become a column.
    const isNowhere = typeof column !== "function" && column.unseen && column.written === "never";
    return isNowhere && scope.known === "all"
      ? []
      : joinRoutes(routes).map((route) => ({ ...route, column, byGlob }));
  });
}

/** A variable for each part in turn, and where the parts are. */
function partsOf(scope: Scope, target: NestedTarget): { part: ScopeColumn; parts: Parts } {
  const { column, names, levels, lenientFrom, except, partType } = target;
  const part = { ...scope.temporary(names[0], partType), isPath: true };
  const whole =
    typeof column === "function"
      ? { slot: scope.newSlot(), type: UNTYPED }
      : { slot: scope.slotOf(column), column: column.name, type: column.type };
  return { part, parts: { ...whole, names, levels, lenientFrom, except, partSlot: part.slot, partType } };
}

/** `write` is given a column that stands for any of the parts. The one step that it adds, if any, is run for each. */
export function writeParts(list: StepList, target: NestedTarget, write: (part: ScopeColumn) => void): void {
  const { column } = target;
  const { part, parts } = partsOf(list.planning.typer.scope, target);
  const { length } = list.steps;
  write(part);
  if (list.steps.length === length) return;
  const own = list.steps.pop() as Assign | Remove;
  // A typed part that has a value needs no look either, unless it may be NaN or must be widened.
  const onlyFills =
    own.kind === "assign" &&
    own.absent === "fill" &&
    sameType(part.type, target.partType) &&
    !isFloating(part.type);
  const step: NestedStep = {
    ...parts,
    kind: "nested",
    step: own.kind === "assign" ? { ...own, onlyFills, watch: own.watch && list.watch() } : own,
    resultType: resultTypeOf(parts.type, target, own.kind === "assign" ? part.type : undefined),
  };
  if (typeof column === "function")
    return void list.steps.push({ kind: "each", matches: column, slot: step.slot, step });
  list.steps.push(step);
  column.type = step.resultType;
  // As after a fill, a null stays as it was spelled.
  list.wrote(column, "filled");
}

/** Gives a field that is missing the value of its extracted copy, where its struct is not null. */
export function fillFieldFrom(list: StepList, { column, fields }: Selected, copy: ScopeColumn): void {
  const { scope } = list.planning.typer;
  const path: NestedPath = { kind: "nested", column: column.name, steps: fields };
  const [target] = targetsOf(scope, path, [], [], false);
  writeParts(list, target, (part) => {
    const when = isMissing(scope.read(part));
    const either = (read: (from: ScopeColumn) => Expr): Expr =>
      choose([{ when, then: read(copy) }], read(part));
    const typed = either((from) => castTo(scope.read(from), copy.type, scope.settings));
    list.write(
      part,
      typed,
      "fill",
      undefined,
      either((from) => scope.slotValue(from)),
    );
  });
}

/** Removes the nested fields among the columns, and gives the others. */
export function dropFields({ include, except }: Columns, list: StepList): Columns {
  const { scope } = list.planning.typer;
  const asNested = (selector: Selector): Selector => {
    const [column, ...steps] = selector.kind === "path" ? scope.split(selector.names) : [];
    return steps.length > 0 ? { kind: "nested", column, steps, span: selector.span } : selector;
  };
  const { plain, nested } = splitNested(scope, { include: include.map(asNested), except });
  // The deepest go first, while the fields around them are still there.
  for (const target of [...nested].sort((a, b) => b.levels.length - a.levels.length)) {
    if (target.levels.at(-1)?.kind === "elements") {
      throw programError(
        "UNSUPPORTED_FEATURE",
        `\`drop\` removes fields, and ${target.names[0]} are an array's elements.`,
        {
          hint: "Drop the array itself, or remove its nulls with array_compact.",
        },
      );
    }
    writeParts(list, target, ({ slot }) => list.steps.push({ kind: "remove", slot }));
  }
  return plain;
}

/** The parts that `dropna` counts, with the test for one that is missing. */
export function testedParts(scope: Scope, targets: Iterable<NestedTarget>): (Parts & { missing: Expr })[] {
  return Array.from(targets, (target) => {
    if (typeof target.column === "function") {
      throw programError(
        "UNSUPPORTED_FEATURE",
        `\`dropna\` cannot take ${target.names[0]} when each record has its own keys.`,
        { hint: "Name the key that the path starts from." },
      );
    }
    const { part, parts } = partsOf(scope, target);
    return { ...parts, missing: isMissing(scope.read(part)) };
  });
}
