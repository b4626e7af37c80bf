// A nested step changes only some of a column's leaves. The others are carried over as whole columns are, undecoded.
import type { Level, NestedStep, Plan } from "../../../plan/logical/plan.js";
import { slotsUsed } from "../../../plan/logical/steps.js";
import { type DataType, sameType } from "../../../types/data-type.js";
import { sameLeafType } from "../footer/field-tree.js";
import type { SchemaTree } from "../footer/schema-tree.js";
import type { FileColumn } from "../read/schema.js";
import { type StorageType, typeOf } from "../storage-type.js";
import { changesOnReading, type WrittenColumn } from "./columns.js";

export interface LeafUse {
  /** For each leaf of the output column: the input's leaf at the same path, or -1; and whether that is carried over. */
  readonly origins: readonly number[];
  readonly carried: readonly boolean[];
  /** For each leaf of the input column: whether the loop needs its values. */
  readonly needed: readonly boolean[];
}

/** Paths are text here, so that one lies within another if it starts with it. */
const ITEMS = "[]";
const named = (name: string): string => JSON.stringify(name);

function leafPaths(storage: StorageType): string[] {
  const under = (head: string, part: StorageType): string[] => leafPaths(part).map((path) => head + path);
  if (storage.kind === "leaf") return [""];
  if (storage.kind === "array") return under(ITEMS, storage.element);
  if (storage.kind === "map") return [...under("k", storage.key), ...under("v", storage.value)];
  return storage.fields.flatMap((field) => under(named(field.name), field.storage));
}

/** For each leaf, how it and the groups around it repeat. Leaves that agree in that have the same levels. */
const repetitions = ({ element, children }: SchemaTree): string[] =>
  (children.length > 0 ? children.flatMap(repetitions) : [""]).map(
    (rest) => `${element.repetition_type} ${rest}`,
  );

/** The parts whose values a step may change, each with the part around it. A map counts as a whole. */
function changedParts({ type, levels, step }: NestedStep): { path: string; parent: string }[] {
  function follow(
    own: DataType | undefined,
    [level, ...deeper]: readonly Level[],
    path: string,
    parent: string,
  ): { path: string; parent: string }[] {
    if (level === undefined) return step.kind === "remove" ? [] : [{ path, parent }];
    if (own?.kind === "array") return follow(own.element, deeper, path + ITEMS, path);
    if (own?.kind !== "struct" || level.kind !== "named") return [{ path, parent }];
    const types = new Map(own.fields.map((field) => [field.name, field.type]));
    return level.names.flatMap((name) => follow(types.get(name), deeper, path + named(name), path));
  }
  return follow(type, levels, "", "");
}

/** Undefined unless nested steps, and nothing else, use the column. */
export function leafUseOf(
  column: WrittenColumn,
  origin: FileColumn | undefined,
  plan: Plan,
): LeafUse | undefined {
  const { output, storage } = column;
  const input = plan.inputs[output.input];
  if (
    output.written !== "filled" ||
    !storage ||
    storage.kind === "leaf" ||
    !origin ||
    origin.refused !== undefined
  )
    return undefined;
  if (changesOnReading(plan, input) || !sameType(typeOf(origin.storage), input.type)) return undefined;
  const steps = plan.steps.flatMap((step) =>
    step.kind === "nested" && step.slot === output.slot ? step : [],
  );
  const otherUses = slotsUsed(
    plan.steps.map((step) => (steps.includes(step as NestedStep) ? (step as NestedStep).step : step)),
  );
  if (otherUses.has(output.slot)) return undefined;

  const changed = steps.flatMap(changedParts);
  const isChanged = (leaf: string): boolean => changed.some(({ path }) => leaf.startsWith(path));
  const [oldPaths, newPaths] = [origin.storage, storage].map(leafPaths);
  const [oldLevels, newLevels] = [origin.tree, column.tree].map(repetitions);
  const origins = newPaths.map((path) => oldPaths.indexOf(path));
  const carried = origins.map(
    (old, at) =>
      old >= 0 &&
      !isChanged(newPaths[at]) &&
      oldLevels[old] === newLevels[at] &&
      sameLeafType(origin.leaves[old].element, column.leaves[at].element),
  );
  // A leaf that is neither changed nor stored alike is rare enough to be done the general way.
  if (newPaths.some((path, at) => !carried[at] && !isChanged(path))) return undefined;
  const needed = oldPaths.map(isChanged);
  // A new field needs to know where the struct around it is null, which any leaf of that says.
  for (const { parent } of changed) {
    const within = oldPaths.flatMap((path, at) => (path.startsWith(parent) ? at : []));
    if (within.length > 0 && !within.some((at) => needed[at])) needed[within[0]] = true;
  }
  return { origins, carried, needed };
}
