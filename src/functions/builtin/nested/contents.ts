// Looks inside untyped arrays and objects, whichever form they came in, and keeps their items as written.
import { dataError, type NullfixError, quoteForMessage } from "../../../core/errors.js";
import { arrayType, structType, UNTYPED } from "../../../types/data-type.js";
import { Decimal } from "../../../types/decimal/decimal.js";
import { toCaller } from "../../../types/native.js";
import type { Settings } from "../../../types/settings.js";
import { entriesIn, itemsIn, stringIn } from "../../../types/untyped/accessors.js";
import { isJson, jsonKind, jsonMembers, withJsonMember } from "../../../types/untyped/json-text.js";
import { jsonOf, textOf } from "../../../types/untyped/text.js";
import { Cell, Exact, Json, Typed, type Untyped } from "../../../types/untyped/untyped.js";

export type Contents = readonly Untyped[] | ReadonlyMap<unknown, Untyped>;

export const isItems = (contents: Contents): contents is readonly Untyped[] => Array.isArray(contents);

const isUntypedWrapper = (value: Untyped): boolean =>
  value instanceof Cell || value instanceof Json || value instanceof Typed || value instanceof Exact;

/** Whether a value is a caller's object whose properties are its fields. */
export const isRecord = (value: Untyped): value is Readonly<Record<string, Untyped>> =>
  !isUntypedWrapper(value) &&
  !(value instanceof Decimal) &&
  Object.prototype.toString.call(value) === "[object Object]";

function notComplex(value: Untyped, wanted: string, settings: Settings): NullfixError {
  return dataError("CAST_INVALID_INPUT", `${quoteForMessage(textOf(value, settings))} is not ${wanted}.`, {
    hint: 'In text, arrays and objects are JSON, such as [1,2] or {"a":1}. If this value means null, name it with --null.',
  });
}

function membersIn(value: Untyped, settings: Settings): Map<string, Untyped> | undefined {
  const entries = entriesIn(value);
  return (
    entries && new Map(entries.map(([key, item]) => [key === null ? "null" : textOf(key, settings), item]))
  );
}

/** The items or the members of a value that is not null. As with a cast, legacy mode gives null for neither. */
export function contentsOf(value: Untyped, settings: Settings): Contents | null {
  const content = value instanceof Cell ? textOf(value, settings) : value;
  const contents = itemsIn(content) ?? membersIn(content, settings);
  if (contents || !settings.ansi) return contents ?? null;
  throw notComplex(value, "an array or an object", settings);
}

/** A field of an object, or that field of each object in an array. */
export function memberOf(value: Untyped, name: string, settings: Settings): Untyped {
  if (isRecord(value)) return (Object.hasOwn(value, name) ? value[name] : null) ?? null;
  if (value instanceof Json && jsonKind(value.source) === "object") {
    const source = jsonMembers(value.source).find(([key]) => key === name)?.[1] ?? "null";
    return source === "null" ? null : new Json(source);
  }
  const contents = contentsOf(value, settings);
  if (!contents || !isItems(contents)) return contents?.get(name) ?? null;
  const members = contents.map((item) => (item === null ? null : memberOf(item, name, settings)));
  return new Typed(arrayType(UNTYPED), members);
}

/** Whether JSON text would turn a caller's value into something else, as it turns a `Date` into a string. */
const isBeyondJson = (value: Untyped): boolean =>
  typeof value === "bigint" ||
  (typeof value === "number" && !Number.isFinite(value)) ||
  (typeof value === "object" && value !== null && !isUntypedWrapper(value));

/** The source of an object that is JSON, or that a text spells in JSON. */
function objectSource(target: Untyped, settings: Settings): string | undefined {
  if (target instanceof Json && jsonKind(target.source) === "object") return target.source;
  const text = target instanceof Cell ? textOf(target, settings) : stringIn(target);
  return text !== undefined && isJson(text) && jsonKind(text) === "object" ? text : undefined;
}

/** A copy of an object with one member set. A null target becomes a new object, and a string stays a string. */
export function withMember(target: Untyped, name: string, value: Untyped, settings: Settings): Untyped {
  // A computed key makes an own property, even of `__proto__`.
  if (isRecord(target) || (target === null && isBeyondJson(value))) {
    return { ...target, [name]: toCaller(value, UNTYPED, settings) };
  }
  if (target instanceof Map) return new Map(target).set(name, toCaller(value, UNTYPED, settings));
  const source = target === null ? "{}" : objectSource(target, settings);
  if (source !== undefined) {
    const changed = withJsonMember(source, name, jsonOf(value, settings));
    return stringIn(target) === undefined ? new Json(changed) : changed;
  }
  const members = membersIn(target, settings)?.set(name, value);
  if (!members)
    throw notComplex(target, `an object, so its field ${quoteForMessage(name)} cannot be set`, settings);
  const fields = Array.from(members.keys(), (key) => ({ name: key, type: UNTYPED }));
  return new Typed(structType(fields), [...members.values()]);
}
