// Reading and setting the parts of structs, maps, arrays and JSON values.
import type { Apply } from "../functions/expr.js";
import { isInteger, isUntyped } from "../types/data-type.js";
import { Typed } from "../types/untyped/untyped.js";
import { needsSchema } from "./refusals.js";
import { call, callWith, coalesce, field, infix, numeral, quoted, Sql } from "./sql.js";
import type { UntypedForm } from "./translation-state.js";
import { withoutJsonNull } from "./untyped.js";

const opaque = (): Error =>
  needsSchema("Spark cannot take this untyped value apart exactly.", ["address"], "struct<city: string>");

const asObject = (variant: Sql): Sql => new Sql(`cast(${variant} AS MAP<STRING, VARIANT>)`);
const asArray = (variant: Sql): Sql => new Sql(`cast(${variant} AS ARRAY<VARIANT>)`);
const item = (target: Sql, key: Sql): Sql => new Sql(`${target.within()}[${key}]`);

/** `target.name` and `target[key]`. */
export function partOf(
  { args: [target, key] }: Apply,
  [whole, keySql]: readonly Sql[],
  dialect: UntypedForm,
): Sql {
  if (!isUntyped(target.type)) {
    const isField = target.type.kind !== "map" && key.type.kind === "string" && key.kind === "constant";
    return isField ? field(whole, key.value as string) : item(whole, keySql);
  }
  // An untyped key is known only as the cast of a constant.
  const known = key.kind === "apply" && key.name === "cast" ? key.args[0] : key;
  if (!dialect.variant || known.kind !== "constant") throw opaque();
  if (known.type.kind === "string")
    return withoutJsonNull(item(asObject(whole), quoted(known.value as string)));
  const { type, value } = known.value instanceof Typed ? known.value : known;
  if (!isInteger(type)) throw opaque();
  return withoutJsonNull(item(asArray(whole), numeral(value as number)));
}

/** `fresh` gives names for the parameters of a lambda. */
export function withField(
  { args: [target, key], type }: Apply,
  [whole, name, value]: readonly Sql[],
  dialect: UntypedForm,
  fresh: (hint: string) => Sql,
): Sql {
  if (type.kind === "struct") {
    const wanted = key.kind === "constant" ? (key.value as string).toLowerCase() : undefined;
    if (wanted === undefined) throw opaque();
    const pairs = type.fields.map(({ name: each }) => [
      quoted(each),
      each.toLowerCase() === wanted ? value : field(whole, each),
    ]);
    return callWith("named_struct", pairs.flat());
  }
  const untyped = isUntyped(target.type);
  if (untyped && !dialect.variant) throw opaque();
  const [each, unused] = [fresh("key"), fresh("value")];
  const others = call(
    "map_filter",
    untyped ? asObject(whole) : whole,
    new Sql(`(${each}, ${unused}) -> ${infix(each, "<>", name)}`),
  );
  const entry = call("map", name, value);
  const entries = coalesce([call("map_concat", others, entry), entry]);
  return untyped ? call("to_variant_object", entries) : entries;
}
