// Goes down to the parts of a value whose type is not known, in whichever form it came.
import { dataError, type NullfixError, quoteForMessage } from "../../core/errors.js";
import { isRecord } from "../../functions/builtin/nested/contents.js";
import { printStep } from "../../language/print-columns.js";
import { matchesGlob } from "../../plan/logical/names.js";
import type { Level, Parts } from "../../plan/logical/plan.js";
import { arrayType, isUntyped, mapType, structType, UNTYPED } from "../../types/data-type.js";
import { datetimeAsDate } from "../../types/javascript.js";
import { toCaller } from "../../types/native.js";
import type { Settings } from "../../types/settings.js";
import { entriesIn, itemsIn, stringIn } from "../../types/untyped/accessors.js";
import { isJson, jsonKind } from "../../types/untyped/json-text.js";
import { jsonOf, looseTextOf, textOf } from "../../types/untyped/text.js";
import { Cell, Json, Typed, type Untyped } from "../../types/untyped/untyped.js";
import { editElements, editMembers } from "./json-edits.js";
import { innerStepOf, nameOfTrail, type Trail } from "./part-list.js";

/** Gives a value with its parts edited, or the very same if none changed. */
export type Walk = (value: Untyped) => Untyped;

/** What the levels of a walk share. `visit` is given each part, while `trail` leads to it. */
export interface Walking {
  readonly parts: Parts;
  readonly settings: Settings;
  readonly trail: Trail;
  readonly visit: Walk;
}

/** What a level's walk gives for a value of another kind. */
const OTHER_KIND = Symbol();

type Descend = (part: Untyped, key: string | number) => Untyped;
type FieldLevel = Exclude<Level, { kind: "elements" }>;

export function untypedWalk(walking: Walking, depth: number): Walk {
  const { parts, settings, trail, visit } = walking;
  if (depth === parts.levels.length) return visit;
  const level = parts.levels[depth];
  const deeper = untypedWalk(walking, depth + 1);
  const descend: Descend = (part, key) => {
    trail[depth + 1] = key;
    return deeper(part);
  };
  const isLenient = depth >= parts.lenientFrom;
  const isRemoval = innerStepOf(parts)?.kind === "remove";
  const editSource = jsonEditor(level, isRemoval && deeper === visit, descend, settings);
  const amongUntyped = isUntyped(parts.partType);
  const outward = (part: Untyped): unknown =>
    toCaller(amongUntyped ? datetimeAsDate(part, settings) : part, UNTYPED, settings);

  function walk(value: Untyped): Untyped {
    const isText = value instanceof Cell || (!isLenient && stringIn(value) !== undefined);
    if (!isText && !(value instanceof Json)) {
      return level.kind === "elements"
        ? editItems(value, descend, outward)
        : editFields(value, level, descend, outward, settings);
    }
    const source = isText ? looseTextOf(value, settings) : (value as Json).source;
    if (jsonKind(source) !== (level.kind === "elements" ? "array" : "object") || (isText && !isJson(source)))
      return OTHER_KIND;
    const edited = editSource(isText ? textOf(value, settings) : source);
    return edited === source ? value : isText ? edited : new Json(edited);
  }

  return (value) => {
    if (value === null || value === undefined) return value;
    const edited = walk(value);
    if (edited !== OTHER_KIND) return edited;
    // A value that has no parts at all has none to remove.
    if (isLenient || !settings.ansi || (isRemoval && !itemsIn(value) && !entriesIn(value))) return value;
    throw otherKind(value, level, nameOfTrail(trail.slice(0, depth + 1)), settings);
  };
}

function otherKind(value: Untyped, level: Level, name: string, settings: Settings): NullfixError {
  const wantsArray = level.kind === "elements";
  const hint =
    !wantsArray && itemsIn(value)
      ? `To reach into each element, write ${name.replace(/\[\d+\]/g, "[*]")}[*]${printStep(level.kind === "named" ? level.names[0] : level.glob)}.`
      : wantsArray && entriesIn(value)
        ? "To reach each field of an object, write .* in place of [*]."
        : "To leave such values as they are, give --no-ansi.";
  const text = quoteForMessage(looseTextOf(value, settings));
  return dataError(
    "CAST_INVALID_INPUT",
    `${name} is ${text}, which is not an ${wantsArray ? "array" : "object"}.`,
    { hint },
  );
}

function jsonEditor(
  level: Level,
  removes: boolean,
  descend: Descend,
  settings: Settings,
): (source: string) => string {
  const edit = (source: string | undefined, key: string | number): string | undefined => {
    const part = descend(source === undefined ? undefined : source === "null" ? null : new Json(source), key);
    return part === undefined ? undefined : jsonOf(part, settings);
  };
  if (level.kind === "elements") return (source) => editElements(source, edit);
  const chosen =
    level.kind === "named" ? level.names : (name: string) => matchesGlob(level.glob, name, false);
  return (source) => editMembers(source, chosen, removes, edit);
}

/** A caller's array is copied, never changed. */
function editItems(value: Untyped, descend: Descend, outward: Walk): Untyped {
  const items = Array.isArray(value) ? (value as Untyped[]) : typeof value === "object" && itemsIn(value);
  if (!items) return OTHER_KIND;
  let copy: Untyped[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const before = items[index] ?? null;
    const after = descend(before, index);
    if (!Object.is(after, before))
      (copy ??= [...items])[index] = value instanceof Typed ? after : outward(after);
  }
  if (!copy) return value;
  return value instanceof Typed
    ? new Typed(arrayType(UNTYPED), copy)
    : value instanceof Set
      ? new Set(copy)
      : copy;
}

function editFields(
  value: Untyped,
  level: FieldLevel,
  descend: Descend,
  outward: Walk,
  settings: Settings,
): Untyped {
  if (isRecord(value)) return editRecord(value, level, descend, outward);
  const entries = (value instanceof Map || value instanceof Typed) && entriesIn(value);
  if (!entries) return OTHER_KIND;
  const members = new Map(value instanceof Map ? value : entries);
  const keys = new Map([...members.keys()].map((key) => [key == null ? "null" : textOf(key, settings), key]));
  let isChanged = false;
  for (const name of namesAt(level, () => [...keys.keys()])) {
    const key = keys.has(name) ? keys.get(name) : name;
    const before = keys.has(name) ? (members.get(key) ?? null) : undefined;
    const after = descend(before, name);
    if (Object.is(after, before)) continue;
    isChanged = true;
    if (after === undefined) members.delete(key);
    else members.set(key, value instanceof Map ? outward(after) : after);
  }
  if (!isChanged || value instanceof Map) return isChanged ? members : value;
  if (value.type.kind === "map") return new Typed(mapType(UNTYPED, UNTYPED), members);
  const fields = Array.from(members.keys(), (name) => ({ name: name as string, type: UNTYPED }));
  return new Typed(structType(fields), [...members.values()]);
}

const namesAt = (level: FieldLevel, own: () => string[]): readonly string[] =>
  level.kind === "named" ? level.names : own().filter((name) => matchesGlob(level.glob, name, false));

function editRecord(
  record: Readonly<Record<string, Untyped>>,
  level: FieldLevel,
  descend: Descend,
  outward: Walk,
): Untyped {
  let copy: Record<string, Untyped> | undefined;
  for (const name of namesAt(level, () => Object.keys(record))) {
    const before = Object.hasOwn(record, name) ? (record[name] ?? null) : undefined;
    const after = descend(before, name);
    if (Object.is(after, before)) continue;
    // A computed key makes an own property, even of `__proto__`.
    if (before === undefined) copy = { ...(copy ?? record), [name]: outward(after) };
    else if (after === undefined) delete (copy ??= { ...record })[name];
    else (copy ??= { ...record })[name] = outward(after);
  }
  return copy ?? record;
}
