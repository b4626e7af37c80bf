import { dataError, programError, quoteForMessage } from "../../../core/errors.js";
import {
  arrayType,
  type DataType,
  isUntyped,
  mapType,
  STRING,
  structType,
  type Value,
  VOID,
} from "../../../types/data-type.js";
import { printValue } from "../../../types/print.js";
import { expect, unify } from "../../convert.js";
import type { Context, Definition } from "../../definition.js";
import { apply, constant, type Expr } from "../../expr.js";
import { constantName } from "./fields.js";
import { checkKeyType, keyFinder } from "./keys.js";

/** A constructor takes nulls, and never gives one. */
const CONSTRUCTOR_TRAITS = { strict: false, nullable: false };

const unified = (args: readonly Expr[], context: Context): [Expr[], DataType] => {
  const alike = args.length > 0 ? unify(args, context) : [];
  return [alike, alike[0]?.type ?? VOID];
};

function pairsOf(args: readonly Expr[], context: Context): [Expr[], Expr[]] {
  if (args.length % 2 === 0)
    return [args.filter((_, at) => at % 2 === 0), args.filter((_, at) => at % 2 === 1)];
  throw programError("WRONG_NUM_ARGS", `${context.name} takes pairs of arguments, and got ${args.length}.`, {
    hint: `Call it as ${context.name}("a", 1, "b", 2).`,
  });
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
        const key = quoteForMessage(printValue(flat[at], keyType, context.settings));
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
    CONSTRUCTOR_TRAITS,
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
    CONSTRUCTOR_TRAITS,
  );
}

function fieldName(arg: Expr): string | undefined {
  const name = arg.kind === "apply" && arg.name === "." ? arg.args[1] : undefined;
  return name?.kind === "constant" ? (name.value as string) : undefined;
}

export const CONSTRUCTORS: readonly Definition[] = [
  {
    names: ["array"],
    signature: "array(value, ...)",
    summary: "An array of the values, in their common type.",
    examples: [{ call: "array(1, null, 2.5)", result: "[1.0,null,2.5]" }],
    arity: [0, Infinity],
    build(args, context) {
      const [items, element] = unified(args, context);
      return apply("array", items, arrayType(element), (...values: Value[]) => values, CONSTRUCTOR_TRAITS);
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
];
