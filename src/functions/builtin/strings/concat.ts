import { programError } from "../../../core/errors.js";
import { checkItems, checkLength, LONG_VALUE } from "../../../core/limits.js";
import { arrayType, isUntyped, STRING, type Value } from "../../../types/data-type.js";
import type { Settings } from "../../../types/settings.js";
import { itemsIn, stringIn } from "../../../types/untyped/accessors.js";
import { textOf } from "../../../types/untyped/text.js";
import type { Untyped } from "../../../types/untyped/untyped.js";
import { expect, unify } from "../../convert.js";
import type { Context, Definition } from "../../definition.js";
import { apply, type Expr } from "../../expr.js";
import { arrayFrom, textOrBytes } from "../../signature.js";
import { type Sequence, sequencesOf } from "../nested/sequence.js";

type Piece = string | null | readonly (string | null)[];

const isArray = (arg: Expr): boolean => arg.type.kind === "array";

function concatText(...texts: string[]): string {
  let joined = "";
  for (const text of texts) joined += text;
  return joined.length > LONG_VALUE ? joinLong(texts, "", joined.length) : joined;
}

/** `+` only links strings, and would put off their cost in memory until it can no longer be checked. */
function joinLong(texts: readonly (string | null)[], separator: string, length: number): string {
  checkLength(length);
  return texts.filter((text) => text !== null).join(separator);
}

function joinArrays(...arrays: Value[][]): Value[] {
  checkItems(arrays.reduce((count, items) => count + items.length, 0));
  return arrays.reduce((joined, items) => joined.concat(items));
}

function concatArrays(args: readonly Expr[], context: Context): Expr {
  if (!args.every((arg) => isArray(arg) || isUntyped(arg.type))) {
    throw programError("DATATYPE_MISMATCH", "concat cannot join an array with other values.", {
      hint: "Wrap each single value in array(…), or join the items as text with concat_ws.",
    });
  }
  const arrays = unify(
    args.map((arg) => arrayFrom(arg, context)),
    context,
  );
  return apply("concat", arrays, arrays[0].type, joinArrays);
}

function joinPieces(separator: string | null, ...pieces: Piece[]): string | null {
  if (separator === null) return null;
  let joined: string | undefined;
  const texts = pieces.some(Array.isArray) ? pieces.flat() : (pieces as (string | null)[]);
  for (const piece of texts) {
    if (piece !== null) joined = joined === undefined ? piece : joined + separator + piece;
  }
  if (joined === undefined) return "";
  return joined.length > LONG_VALUE ? joinLong(texts, separator, joined.length) : joined;
}

function pieceOf(value: Untyped, settings: Settings): Piece {
  const items = stringIn(value) === undefined ? itemsIn(value) : undefined;
  return items
    ? items.map((item) => (item === null ? null : textOf(item, settings)))
    : textOf(value, settings);
}

/**
 * An untyped argument of `concat_ws`. It is a cast to string in name and type, which the fast paths know,
 * except that an array gives its items, since only `concat_ws` ever sees the result.
 */
const untypedPiece = (arg: Expr, { settings }: Context): Expr =>
  apply("cast", [arg], STRING, (value: Untyped) => pieceOf(value, settings));

export const CONCAT: Definition = {
  names: ["concat"],
  signature: "concat(value, ...) or a || b",
  summary: "Joins strings, binary values or arrays. Null if any argument is null.",
  examples: [
    { call: "concat('No. ', 7)", result: "No. 7" },
    { call: "'Ada' || null", result: "NULL" },
    { call: "concat(array(1), array(2, 3))", result: "[1,2,3]" },
  ],
  arity: [0, Infinity],
  build(args, context) {
    if (args.some(isArray)) return concatArrays(args, context);
    const type = textOrBytes(args);
    const run =
      type.kind === "string" ? concatText : (...values: Sequence[]) => sequencesOf(type).join(values);
    const parts = args.map((arg) => expect(arg, type, context));
    return apply("concat", parts, type, run);
  },
};

export const CONCAT_WS: Definition = {
  names: ["concat_ws"],
  signature: "concat_ws(separator, value, ...)",
  summary: "Joins strings and the items of arrays with a separator, skipping nulls.",
  examples: [
    { call: "concat_ws(' ', 'Ada', null, 'Byron')", result: "Ada Byron" },
    { call: "concat_ws('/', array('a', 'b'), 'c')", result: "a/b/c" },
  ],
  arity: [1, Infinity],
  build([separator, ...values], context) {
    const pieces = values.map((arg) =>
      isUntyped(arg.type)
        ? untypedPiece(arg, context)
        : expect(arg, isArray(arg) ? arrayType(STRING) : STRING, context),
    );
    const first = expect(separator, STRING, context);
    return apply("concat_ws", [first, ...pieces], STRING, joinPieces, {
      strict: false,
      nullable: first.nullable,
    });
  },
};
