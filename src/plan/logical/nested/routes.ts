// Follows a path with wildcards through a column's type. The fields of a struct are known, so there a glob gives
// a route for each; those of a map or an untyped value are matched as the records come.
import { type NullfixError, programError, quoteForMessage } from "../../../core/errors.js";
import { printName } from "../../../core/names.js";
import { printStep } from "../../../language/print-columns.js";
import type { Glob, PathStep } from "../../../language/syntax.js";
import { type DataType, type Field, isUntyped, typeName, UNTYPED, VOID } from "../../../types/data-type.js";
import { findByName, matchesEveryName, matchesGlob, matchesName } from "../names.js";
import type { Level, Parts } from "../plan.js";

export type Route = Pick<Parts, "names" | "levels" | "lenientFrom" | "except" | "partType">;

/** A path whose parts are left out. One that is `exact` does not cover what lies inside them. */
export interface Exception {
  readonly steps: readonly PathStep[];
  readonly exact: boolean;
}

export interface RouteRequest {
  /** The column, and then the way into it. */
  readonly steps: readonly PathStep[];
  readonly except: readonly Exception[];
  /** Whether a struct gains the last field if it lacks it. */
  readonly adds: boolean;
  /** Whether the names of columns match as headings do. */
  readonly loose: boolean;
}

/** An exception that may still apply, with the tests of the steps so far that only a record can answer. */
interface Pending {
  readonly steps: readonly PathStep[];
  readonly tests: readonly (string | Glob | null)[];
}

interface Progress {
  readonly name: string;
  readonly levels: readonly Level[];
  readonly pending: readonly Pending[];
}

const isElements = (step: PathStep): boolean => typeof step !== "string" && step.kind === "elements";
export const isGlobStep = (step: PathStep): step is Glob => typeof step !== "string" && step.kind === "glob";

/** `name` is undefined where any name may come. */
function narrowed(
  pending: readonly Pending[],
  step: PathStep,
  name: string | undefined,
  loose: boolean,
): Pending[] {
  return pending.flatMap((each): Pending | [] => {
    const { steps, tests } = each;
    const own = steps.at(tests.length);
    if (own === undefined) return each;
    if (isElements(own) !== isElements(step)) return [];
    const test = own as string | Glob;
    if (isElements(own) || (isGlobStep(own) && matchesEveryName(own)))
      return { steps, tests: [...tests, null] };
    if (name === undefined) return { steps, tests: [...tests, test] };
    return matchesName(test, name, loose) ? { steps, tests: [...tests, null] } : [];
  });
}

/** `column` is undefined for the keys of an open record that the program does not name. */
export function routesOf(column: Field | undefined, { steps, except, adds, loose }: RouteRequest): Route[] {
  const firstGlob = steps.findIndex(isGlobStep);
  const lenientFrom = firstGlob < 0 ? steps.length : firstGlob;

  function follow(type: DataType, { name, levels, pending }: Progress): Route[] {
    const depth = levels.length;
    const step = steps.at(depth + 1);
    if (step === undefined) {
      const left = pending.map(({ tests }) => tests);
      const isLeftOut = left.some((tests) => tests.every((test) => test === null));
      return isLeftOut ? [] : [{ names: [name], levels, lenientFrom, except: left, partType: type }];
    }
    const into = (part: DataType, own: PathStep, isField = false): Route[] =>
      follow(part, {
        name: name + printStep(own),
        levels: [...levels, levelOf(own)],
        pending: narrowed(pending, own, typeof own === "string" ? own : undefined, isField),
      });
    if (isUntyped(type)) return into(UNTYPED, step);
    if (type.kind === "array" && isElements(step)) return into(type.element, step);
    if (type.kind === "map" && (isGlobStep(step) || (typeof step === "string" && type.key.kind === "string")))
      return into(type.value, step);
    if (type.kind === "struct" && !isElements(step)) {
      const fields = fieldsAt(type.fields, step as string | Glob, name);
      if (fields.length > 0) return fields.flatMap((field) => into(field.type, field.name, true));
      if (adds && typeof step === "string" && depth + 2 === steps.length) return into(VOID, step, true);
    }
    if (type.kind === "void" || depth >= lenientFrom) return [];
    throw noSuchPart(name, type, steps.slice(depth + 1));
  }

  const pending = except.flatMap(({ steps: own, exact }) =>
    own.length === steps.length || (!exact && own.length < steps.length) ? { steps: own, tests: [] } : [],
  );
  return follow(column?.type ?? UNTYPED, {
    name: column ? printName(column.name) : printStep(steps[0]).slice(1),
    levels: [],
    pending: narrowed(pending, steps[0], column?.name, loose),
  });
}

const levelOf = (step: PathStep): Level =>
  typeof step === "string"
    ? { kind: "named", names: [step] }
    : step.kind === "glob"
      ? { kind: "matching", glob: { kind: "glob", parts: step.parts } }
      : step;

function fieldsAt(fields: readonly Field[], step: string | Glob, struct: string): Field[] {
  if (typeof step !== "string") return fields.filter(({ name }) => matchesGlob(step, name, true));
  const found = findByName(fields, step, true);
  if (found.length <= 1) return found;
  throw programError(
    "AMBIGUOUS_REFERENCE_TO_FIELDS",
    `More than one field of ${struct} is called ${quoteForMessage(step)}.`,
    {
      hint: "Spell the name exactly.",
    },
  );
}

function noSuchPart(name: string, type: DataType, steps: readonly PathStep[]): NullfixError {
  const [step] = steps;
  const rest = (from: number): string => steps.slice(from).map(printStep).join("");
  if (type.kind === "struct" && !isElements(step)) {
    const field = `${isGlobStep(step) ? "that matches " : ""}${printStep(step).slice(1)}`;
    return programError("FIELD_NOT_FOUND", `${name} has no field ${field}.`, {
      hint: `Its type is ${typeName(type)}.`,
    });
  }
  const hint =
    type.kind === "array"
      ? `To reach into each element, write ${name}[*]${rest(0)}.`
      : type.kind === "struct" || type.kind === "map"
        ? `To reach each field or value, write ${name}.*${rest(1)}.`
        : "Only arrays, maps and structs have parts. If it holds JSON, declare its type with --schema.";
  const wanted = isElements(step) ? "elements" : "fields";
  return programError(
    "INVALID_EXTRACT_BASE_FIELD_TYPE",
    `${name} is ${typeName(type)}, which has no ${wanted}.`,
    { hint },
  );
}

/** Joins the routes to fields of one struct that have one type, so that a wide struct is gone through once. */
export function joinRoutes(routes: readonly Route[]): Route[] {
  const groups = new Map<string, Route[]>();
  for (const route of routes) {
    const key = JSON.stringify([route.levels.slice(0, -1), route.partType, route.except]);
    if (!groups.get(key)?.push(route)) groups.set(key, [route]);
  }
  return [...groups.values()].map((group) => {
    if (group.length === 1) return group[0];
    const lasts = group.map(({ levels }) => levels[levels.length - 1]);
    const names = lasts.flatMap((level) => (level.kind === "named" ? level.names : []));
    const levels = group[0].levels.with(-1, { kind: "named", names });
    return { ...group[0], names: group.flatMap((route) => route.names), levels };
  });
}
