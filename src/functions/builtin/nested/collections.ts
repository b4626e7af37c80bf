import { BOOLEAN, INT, isUntyped, type Value } from "../../../types/data-type.js";
import type { Untyped } from "../../../types/untyped/untyped.js";
import { CONSTRUCTORS } from "./constructors.js";
import { type Contents, contentsOf, isItems } from "./contents.js";
import type { Context, Definition } from "../../definition.js";
import { apply, type Expr } from "../../expr.js";
import { elementAt, getItem, member, subscript } from "./extract.js";
import { withField } from "./fields.js";
import { searchFor } from "./keys.js";
import { arrayFrom, madeBy, wrongType } from "../../signature.js";

function sizeOf([arg]: readonly Expr[], { settings }: Context): Expr {
  const untyped = isUntyped(arg.type);
  if (!["untyped", "void", "array", "map"].includes(arg.type.kind))
    throw wrongType("size", arg, "an array or a map");
  const run = (value: Untyped): number => {
    const contents = untyped && value !== null ? contentsOf(value, settings) : (value as Contents | null);
    if (contents === null) return -1;
    return isItems(contents) ? contents.length : contents.size;
  };
  return apply("size", [arg], INT, run, settings.ansi ? {} : { strict: false, nullable: false });
}

export const COLLECTIONS: readonly Definition[] = [
  ...CONSTRUCTORS,
  {
    names: ["."],
    signature: "value.name",
    summary:
      "A field of a struct, a map or an untyped object, or of each one in an array. An absent key is null.",
    examples: [{ call: "named_struct('city', 'Oslo').city", result: "Oslo" }],
    arity: [2, 2],
    build: member,
  },
  {
    names: ["[]"],
    signature: "value[key]",
    summary:
      "An array's item, counted from 0, or a map's value. In ANSI mode an index outside the array is an error.",
    examples: [
      { call: "array('a', 'b')[1]", result: "b" },
      { call: "map('a', 1)['z']", result: "NULL" },
    ],
    arity: [2, 2],
    build: subscript,
  },
  {
    names: ["with_field"],
    signature: "with_field(value, name, field)",
    summary:
      "A copy of a struct, a map or an untyped object with one field set, as the statement `a.b = …` makes. A null value becomes a new one. Spark SQL has no such function.",
    examples: [{ call: "with_field(named_struct('a', 1), 'b', 2)", result: '{"a":1,"b":2}' }],
    arity: [3, 3],
    build: withField,
  },
  {
    names: ["element_at"],
    signature: "element_at(value, key)",
    summary:
      "An array's item, counted from 1 or back from -1, or a map's value. In ANSI mode an index outside the array is an error.",
    examples: [{ call: "element_at(array('a', 'b'), -1)", result: "b" }],
    arity: [2, 2],
    build: elementAt,
  },
  {
    names: ["try_element_at"],
    signature: "try_element_at(value, key)",
    summary: "`element_at`, but null for an index outside the array. Index 0 is still an error.",
    examples: [{ call: "try_element_at(array('a', 'b'), 3)", result: "NULL" }],
    arity: [2, 2],
    build: elementAt,
  },
  {
    names: ["get"],
    signature: "get(array, index)",
    summary: "An array's item, counted from 0, or null if there is none.",
    examples: [{ call: "get(array('a', 'b'), 0)", result: "a" }],
    arity: [2, 2],
    build: getItem,
  },
  {
    names: ["size"],
    signature: "size(value)",
    summary:
      "The number of items in an array, a map or an untyped object. For null it is null, or -1 with `--no-ansi`.",
    examples: [{ call: "size(array(1, null))", result: "2" }],
    arity: [1, 1],
    build: sizeOf,
  },
  {
    names: ["array_compact"],
    signature: "array_compact(array)",
    summary: "The array without its nulls.",
    examples: [{ call: "array_compact(array(1, null, 2))", result: "[1,2]" }],
    arity: [1, 1],
    build([arg], context) {
      const array = arrayFrom(arg, context);
      return apply("array_compact", [array], array.type, (items: Value[]) =>
        items.filter((item) => item !== null),
      );
    },
  },
  {
    names: ["array_contains"],
    signature: "array_contains(array, value)",
    summary: "Whether an item equals the value. Null if none does and one is null.",
    examples: [
      { call: "array_contains(array(1, 2), 2)", result: "true" },
      { call: "array_contains(array(1, null), 2)", result: "NULL" },
    ],
    arity: [2, 2],
    build([array, value], context) {
      const { args, equal } = searchFor(
        array.type.kind === "void" ? array : arrayFrom(array, context),
        value,
        context,
      );
      const run = (items: Value[], wanted: Value): Value =>
        items.some((item) => item !== null && equal(item, wanted)) || (items.includes(null) ? null : false);
      const nullable = args[1].nullable || (madeBy("array", array)?.some((item) => item.nullable) ?? true);
      return apply("array_contains", args, BOOLEAN, run, { nullable });
    },
  },
];
