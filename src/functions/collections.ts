import {
  arrayType,
  BOOLEAN,
  type DataType,
  INT,
  isUntyped,
  mapType,
  STRING,
  structType,
  type Value,
  VOID,
} from "../types/data-type.js";
import { dataError, programError, shown } from "../types/errors.js";
import { printValue } from "../types/print.js";
import type { Untyped } from "../types/untyped.js";
import { contentsOf, isItems } from "./contents.js";
import { expect, unify } from "./convert.js";
import type { Context, Definition } from "./definition.js";
import { apply, constant, type Expr } from "./expr.js";
import { elementAt, getItem, member, subscript } from "./extract.js";
import { constantName, withField } from "./fields.js";
import { checkKeyType, keyFinder, searchFor } from "./keys.js";
import { arrayFrom, madeBy, wrongType } from "./signature.js";

/** A constructor takes nulls, and never gives one. */
const MAKING = { strict: false, nullable: false };

const unified = (args: readonly Expr[], context: Context): [Expr[], DataType] => {
  const alike = args.length > 0 ? unify(args, context) : [];
  return [alike, alike[0]?.type ?? VOID];
};

function pairsOf(args: readonly Expr[], context: Context): [Expr[], Expr[]] {
  if (args.length % 2 === 0)
    return [args.filter((_, at) => at % 2 === 0), args.filter((_, at) => at % 2 === 1)];
  throw programError(
    "WRONG_NUM_ARGS.WITHOUT_SUGGESTION",
    `${context.name} takes pairs of arguments, and got ${args.length}.`,
    {
      hint: `Call it as ${context.name}('a', 1, 'b', 2).`,
    },
  );
}

function makeMap(args: readonly Expr[], context: Context): Expr {
  const [givenKeys, givenValues] = pairsOf(args, context);
  const textual = givenKeys.map((key) => (isUntyped(key.type) ? expect(key, STRING, context) : key));
  const [keys, keyType] = unified(textual, context);
  const [values, valueType] = unified(givenValues, context);
  checkKeyType(keyType);
  const find = keyFinder(keyType, context.settings);
  const run = (...flat: Value[]): Value => {
    const entries = new Map<Value, Value>();
    for (let at = 0; at < flat.length; at += 2) {
      if (flat[at] === null) {
        throw dataError("NULL_MAP_KEY", "A map's key is null.", {
          hint: "Give the key a default with coalesce.",
        });
      }
      if (entries.has(find(entries, flat[at]))) {
        const key = shown(printValue(flat[at], keyType, context.settings));
        throw dataError("DUPLICATED_MAP_KEY", `A map has the key ${key} twice.`, {
          hint: "Give each key once.",
        });
      }
      entries.set(flat[at], flat[at + 1]);
    }
    return entries;
  };
  return apply(
    "map",
    keys.flatMap((key, at) => [key, values[at]]),
    mapType(keyType, valueType),
    run,
    MAKING,
  );
}

/** Always a `named_struct`, whose names do not depend on how its arguments are spelled. */
function makeStruct(names: readonly string[], values: readonly Expr[]): Expr {
  const type = structType(values.map((value, at) => ({ name: names[at], type: value.type })));
  const args = values.flatMap((value, at) => [constant(names[at], STRING), value]);
  return apply(
    "named_struct",
    args,
    type,
    (...flat: Value[]) => flat.filter((_, at) => at % 2 === 1),
    MAKING,
  );
}

function fieldName(arg: Expr): string | undefined {
  const name = arg.kind === "apply" && arg.name === "." ? arg.args[1] : undefined;
  return name?.kind === "constant" ? (name.value as string) : undefined;
}

function sizeOf([arg]: readonly Expr[], { settings }: Context): Expr {
  const untyped = isUntyped(arg.type);
  if (!["untyped", "void", "array", "map"].includes(arg.type.kind))
    throw wrongType("size", arg, "an array or a map");
  const run = (value: Untyped): number => {
    if (value === null) return -1;
    const contents = untyped ? contentsOf(value, settings) : (value as Value[] | Map<Value, Value>);
    return isItems(contents) ? contents.length : contents.size;
  };
  return apply("size", [arg], INT, run, settings.ansi ? {} : MAKING);
}

export const COLLECTIONS: readonly Definition[] = [
  {
    names: ["array"],
    signature: "array(value, ...)",
    summary: "An array of the values, in their common type.",
    examples: [{ call: "array(1, null, 2.5)", result: "[1.0,null,2.5]" }],
    arity: [0, Infinity],
    build(args, context) {
      const [items, element] = unified(args, context);
      return apply("array", items, arrayType(element), (...values: Value[]) => values, MAKING);
    },
  },
  {
    names: ["map"],
    signature: "map(key, value, ...)",
    summary: "A map of the pairs. A key cannot be null or repeat, and an untyped key is a string.",
    examples: [{ call: "map('a', 1, 'b', null)", result: '{"a":1,"b":null}' }],
    arity: [0, Infinity],
    build: makeMap,
  },
  {
    names: ["struct"],
    signature: "struct(value, ...)",
    summary: "A struct whose fields take the names of their columns, or else `col1`, `col2` and so on.",
    examples: [{ call: "struct(1, 'a')", result: '{"col1":1,"col2":"a"}' }],
    arity: [0, Infinity],
    build: (args, { argumentNames }) =>
      makeStruct(
        args.map((arg, at) => argumentNames[at] ?? fieldName(arg) ?? `col${at + 1}`),
        args,
      ),
  },
  {
    names: ["named_struct"],
    signature: "named_struct(name, value, ...)",
    summary: "A struct with the given field names, which must be constants.",
    examples: [{ call: "named_struct('city', 'Oslo', 'zip', null)", result: '{"city":"Oslo","zip":null}' }],
    arity: [0, Infinity],
    build(args, context) {
      const [names, values] = pairsOf(args, context);
      return makeStruct(
        names.map((name) => constantName(name, context)),
        values,
      );
    },
  },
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
