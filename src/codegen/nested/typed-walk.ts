// Goes down to the parts of a typed array, struct or map, and gives a value of the type that the plan says.
import { matchesGlob } from "../../plan/logical/names.js";
import { type DataType, type Field, isUntyped, sameType, type Value } from "../../types/data-type.js";
import { columnReader } from "../../types/untyped/declared.js";
import { looseTextOf } from "../../types/untyped/text.js";
import { toUntyped } from "../../types/untyped/untyped.js";
import { untypedWalk, type Walk, type Walking } from "./untyped-walk.js";

/** `from` is undefined for a field that is added, and `to` for one that is removed. */
function partWalk({ visit, settings }: Walking, from: DataType | undefined, to: DataType | undefined): Walk {
  const read = to && columnReader(to, settings);
  const keepsType = from && to && sameType(from, to);
  return (value) => {
    const before = from && value !== undefined ? toUntyped(value, from) : undefined;
    const after = visit(before);
    return after === undefined ? undefined : keepsType && after === before ? value : read?.(after);
  };
}

export function typedWalk(
  walking: Walking,
  depth: number,
  from: DataType | undefined,
  to: DataType | undefined,
): Walk {
  const { levels } = walking.parts;
  if (depth === levels.length) return partWalk(walking, from, to);
  if (!from || isUntyped(from)) return untypedWalk(walking, depth);
  const walk = containerWalk(walking, depth, from, to as DataType);
  return (value) => (value === null || value === undefined ? value : walk(value as never));
}

function containerWalk(
  walking: Walking,
  depth: number,
  from: DataType,
  to: DataType,
): (value: never) => Value {
  const { parts, trail, settings } = walking;
  const level = parts.levels[depth];
  if (from.kind === "array" && to.kind === "array") {
    const deeper = typedWalk(walking, depth + 1, from.element, to.element);
    return (items: Value[]) => {
      let copy: Value[] | undefined;
      for (let index = 0; index < items.length; index++) {
        trail[depth + 1] = index;
        const item = deeper(items[index]);
        if (!Object.is(item, items[index])) (copy ??= items.slice())[index] = item;
      }
      return copy ?? items;
    };
  }
  if (from.kind === "map" && to.kind === "map") {
    const deeper = typedWalk(walking, depth + 1, from.value, to.value);
    return (entries: Map<Value, Value>) => {
      let copy: Map<Value, Value> | undefined;
      for (const key of level.kind === "named" ? level.names : entries.keys()) {
        const name = (trail[depth + 1] = looseTextOf(toUntyped(key, from.key), settings));
        if (level.kind === "matching" && !matchesGlob(level.glob, name, false)) continue;
        const item = deeper(entries.get(key));
        if (Object.is(item, entries.get(key))) continue;
        if (item === undefined) (copy ??= new Map(entries)).delete(key);
        else (copy ??= new Map(entries)).set(key, item);
      }
      return copy ?? entries;
    };
  }
  const [before, after] = [from, to].map((type) => (type as { fields: readonly Field[] }).fields);
  return structWalk(walking, depth, before, after);
}

function structWalk(
  walking: Walking,
  depth: number,
  from: readonly Field[],
  to: readonly Field[],
): (values: Value[]) => Value {
  const { parts, trail } = walking;
  const [oldPlaces, newPlaces] = [from, to].map(
    (fields) => new Map(fields.map(({ name }, at) => [name, at])),
  );
  const chosen = (parts.levels[depth] as { names: readonly string[] }).names.map((name) => {
    const [before, after] = [oldPlaces.get(name) ?? -1, newPlaces.get(name) ?? -1];
    return {
      name,
      before,
      after,
      deeper: typedWalk(walking, depth + 1, from[before]?.type, to[after]?.type),
    };
  });
  const sources = from.length === to.length ? undefined : to.map(({ name }) => oldPlaces.get(name) ?? -1);
  return (values) => {
    let copy = sources?.map((source) => (source < 0 ? null : values[source]));
    for (const { name, before, after, deeper } of chosen) {
      trail[depth + 1] = name;
      const old = before < 0 ? undefined : values[before];
      const item = deeper(old);
      if (after >= 0 && !Object.is(item, old)) (copy ??= values.slice())[after] = item;
    }
    return copy ?? values;
  };
}
