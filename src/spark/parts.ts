// Paths with wildcards, as higher-order functions over arrays, maps, structs and JSON values.
import type { Expr } from "../functions/expr.js";
import type { Glob } from "../language/syntax.js";
import { matchesEveryName, matchesName } from "../plan/logical/names.js";
import type { Level, NestedStep, Parts } from "../plan/logical/plan.js";
import { arrayType, BOOLEAN, type DataType, isUntyped, STRING, UNTYPED } from "../types/data-type.js";
import { assignedValue, convert, expressionSql } from "./expression.js";
import { needsSchema } from "./refusals.js";
import {
  all,
  any,
  call,
  callWith,
  cases,
  cast,
  coalesce,
  field,
  infix,
  isNotNull,
  isNull,
  not,
  NULL,
  onlyIf,
  quoted,
  Sql,
  TRUE,
} from "./sql.js";
import { slotSql, type TranslationState } from "./translation-state.js";
import { cellText, JSON_NULL, unreadable, withoutJsonNull } from "./untyped.js";

/** A value on the way to the parts. `names` has the name that each level so far stands at, where it has one. */
interface Place {
  readonly value: Sql;
  readonly type: DataType;
  readonly names: readonly (Sql | undefined)[];
}

const lambda = (parameters: readonly Sql[], body: Sql): Sql =>
  new Sql(`${parameters.length > 1 ? `(${parameters.join(", ")})` : parameters[0]} -> ${body}`);

function like(name: Sql, test: string | Glob): Sql {
  if (typeof test === "string")
    return name.text === quoted(test).text ? TRUE : infix(name, "=", quoted(test));
  if (matchesEveryName(test)) return TRUE;
  return call("like", name, quoted(test.parts.map((part) => part.replace(/[\\%_]/g, "\\$&")).join("%")));
}

class PartsSql {
  constructor(
    private readonly parts: Parts,
    private readonly translation: TranslationState,
  ) {}

  whole(): Place {
    const { value, type } = slotSql(this.translation, this.parts.slot);
    return {
      value: convert(value, type, this.parts.type, this.translation),
      type: this.parts.type,
      names: [],
    };
  }

  /** The value with its parts edited, as type `to`. */
  edited(place: Place, to: DataType, step: NestedStep["step"]): Sql {
    const { levels } = this.parts;
    if (place.names.length === levels.length) return this.assigned(place, to, step);
    if (!isUntyped(place.type)) return this.editedParts(place, to, step);
    const { inner, otherwise } = this.opened(place, step.kind === "remove");
    const edited = call("to_variant_object", this.editedParts(inner, inner.type, step));
    return cases([[isNotNull(inner.value), edited], ...otherwise], place.value);
  }

  /** An array that says of each part whether it is missing. */
  missing(place: Place, test: Expr): Sql {
    const none = cast(call("array"), arrayType(BOOLEAN));
    const { value, type, names } = place;
    const level = this.parts.levels.at(names.length);
    if (level === undefined) {
      const own = call("array", this.withPart(place, test));
      return this.isChosen(names) === TRUE ? own : cases([[this.isChosen(names), own]], none);
    }
    if (isUntyped(type)) {
      const { inner, otherwise } = this.opened(place, false);
      return cases([[isNotNull(inner.value), this.missing(inner, test)], ...otherwise], none);
    }
    const each = (items: Sql, part: (item: Sql) => Place): Sql => {
      const item = this.fresh("item");
      return call("flatten", call("transform", items, lambda([item], this.missing(part(item), test))));
    };
    let found: Sql;
    if (type.kind === "array") found = each(value, (item) => down(place, item, type.element));
    else if (level.kind === "named")
      found = callWith(
        "concat",
        level.names.map((name) => this.missing(this.member(place, name), test)),
      );
    else {
      const map = type as DataType & { kind: "map" };
      found = each(call("map_entries", value), (entry) =>
        down(place, field(entry, "value"), map.value, this.keyText(field(entry, "key"), map)),
      );
    }
    return cases([[isNotNull(value), found]], none);
  }

  private editedParts(place: Place, to: DataType, step: NestedStep["step"]): Sql {
    const { value, type, names } = place;
    const level = this.parts.levels[names.length];
    const isLast = names.length + 1 === this.parts.levels.length;
    if (type.kind === "array" && to.kind === "array") {
      const item = this.fresh("item");
      return call(
        "transform",
        value,
        lambda([item], this.edited(down(place, item, type.element), to.element, step)),
      );
    }
    if (type.kind === "map" && to.kind === "map") {
      const [key, item] = [this.fresh("key"), this.fresh("value")];
      const part = down(place, item, type.value, this.keyText(key, type));
      if (isLast && step.kind === "remove")
        return call("map_filter", value, lambda([key, item], not(this.isChosen(part.names))));
      const changed = call("transform_values", value, lambda([key, item], this.edited(part, to.value, step)));
      return isLast && level.kind === "named" && step.kind === "assign"
        ? level.names.reduce((map, name) => this.withAbsent(map, place, name, to.value, step), changed)
        : changed;
    }
    const chosen = new Set(level.kind === "named" ? level.names : []);
    const pairs = (to.kind === "struct" ? to.fields : []).flatMap(({ name, type: own }) => [
      quoted(name),
      chosen.has(name) ? this.edited(this.member(place, name), own, step) : field(value, name),
    ]);
    return onlyIf(isNotNull(value), callWith("named_struct", pairs));
  }

  /** Adds a field that the map lacks. A fill adds it only if it has a value to give. */
  private withAbsent(
    map: Sql,
    place: Place,
    name: string,
    to: DataType,
    step: NestedStep["step"] & { kind: "assign" },
  ): Sql {
    const part = down(place, NULL, this.parts.partType, quoted(name));
    const [key, item] = [this.fresh("key"), this.fresh("value")];
    const result = assignedValue(step);
    const value = convert(this.withPart(part, result), result.type, to, this.translation);
    const isAdded = all([
      not(call("map_contains_key", place.value, key)),
      this.isChosen(part.names),
      ...(step.absent === "fill" ? [isNotNull(item)] : []),
    ]);
    const entry = call("map", quoted(name), step.absent === "fill" ? value : this.orJsonNull(value, to));
    return call("map_concat", map, call("map_filter", entry, lambda([key, item], isAdded)));
  }

  private assigned(place: Place, to: DataType, step: NestedStep["step"]): Sql {
    if (step.kind !== "assign") return place.value;
    const result = assignedValue(step);
    const value = this.orJsonNull(
      convert(this.withPart(place, result), result.type, to, this.translation),
      to,
    );
    const isChosen = this.isChosen(place.names);
    return isChosen === TRUE ? value : cases([[isChosen, value]], place.value);
  }

  private withPart({ value, type }: Place, expr: Expr): Sql {
    const { translation, parts } = this;
    const isJson = isUntyped(type) && translation.variant && value !== NULL;
    translation.slots.set(parts.partSlot, {
      name: parts.column ?? "",
      value: isJson ? withoutJsonNull(value) : value,
      type,
      blank: NULL,
    });
    return expressionSql(expr, translation);
  }

  /** Whether the names that only a record tells are those of the path, and of no exception. */
  private isChosen(names: Place["names"]): Sql {
    const { levels, except, slot } = this.parts;
    const column = slotSql(this.translation, slot).name;
    const own = levels.map((level, depth) => levelTest(level, names[depth]));
    const exceptions = except
      .filter(([test]) => test === null || matchesName(test, column, false))
      .map(([, ...tests]) =>
        not(all(tests.flatMap((test, depth) => (test === null ? [] : like(names[depth] as Sql, test))))),
      );
    return all([...own, ...exceptions]);
  }

  /** A JSON value as an array or a map, which is null if it is of another kind; and the failure that this may be. */
  private opened(place: Place, removes: boolean): { inner: Place; otherwise: [Sql, Sql][] } {
    const { parts, translation } = this;
    const { value, names } = place;
    if (!translation.variant) {
      const type = parts.levels[0].kind === "elements" ? "array<struct<qty: int>>" : "struct<city: string>";
      throw needsSchema(
        "Spark cannot take this untyped value apart exactly.",
        parts.column ? [parts.column] : [],
        type,
      );
    }
    const [asArray, asMap] = ["ARRAY<VARIANT>", "MAP<STRING, VARIANT>"].map(
      (type) => new Sql(`try_cast(${value} AS ${type})`),
    );
    const isArray = parts.levels[names.length].kind === "elements";
    const inner: Place = isArray
      ? { value: asArray, type: arrayType(UNTYPED), names }
      : { value: asMap, type: { kind: "map", key: STRING, value: UNTYPED }, names };
    if (names.length >= parts.lenientFrom) return { inner, otherwise: [] };
    // Spark would have to parse a string that holds JSON, so that fails too.
    const holdsJson = infix(call("to_json", value), "RLIKE", quoted(isArray ? '^"\\s*\\[' : '^"\\s*\\{'));
    const isFault = !translation.settings.ansi
      ? holdsJson
      : removes
        ? any([holdsJson, isNotNull(isArray ? asMap : asArray)])
        : not(any([isNull(value), call("is_variant_null", value)]));
    const path = all(
      parts.levels.slice(0, names.length).map((level, depth) => levelTest(level, names[depth])),
    );
    return {
      inner,
      otherwise: [
        [all([path, isFault]), unreadable(call("to_json", value), isArray ? "an array" : "an object")],
      ],
    };
  }

  private member(place: Place, name: string): Place {
    const { value, type } = place;
    if (type.kind === "map") return down(place, call("try_element_at", value, quoted(name)), type.value);
    const own = type.kind === "struct" ? type.fields.find((each) => each.name === name) : undefined;
    return down(place, own ? field(value, name) : NULL, own?.type ?? this.parts.partType);
  }

  private keyText(key: Sql, map: DataType & { kind: "map" }): Sql {
    return cellText(key, map.key, this.translation);
  }

  private orJsonNull(value: Sql, type: DataType): Sql {
    return isUntyped(type) && this.translation.variant ? coalesce([value, JSON_NULL]) : value;
  }

  private fresh(hint: string): Sql {
    return this.translation.query.fresh(hint);
  }
}

const down = ({ names }: Place, value: Sql, type: DataType, name?: Sql): Place => ({
  value,
  type,
  names: [...names, name],
});

const levelTest = (level: Level, name: Sql | undefined): Sql =>
  name === undefined || level.kind === "elements"
    ? TRUE
    : level.kind === "matching"
      ? like(name, level.glob)
      : any(level.names.map((each) => like(name, each)));

export function editedParts(step: NestedStep, translation: TranslationState): Sql {
  const sql = new PartsSql(step, translation);
  return sql.edited(sql.whole(), step.resultType, step.step);
}

export function missingParts(parts: Parts, test: Expr, translation: TranslationState): Sql {
  const sql = new PartsSql(parts, translation);
  return sql.missing(sql.whole(), test);
}
