// The parser reads casts as syntax of their own. These entries give them a place in the help and the reference.
import { programError } from "../../core/errors.js";
import type { Definition } from "../definition.js";

const castCalledAsFunction: Definition["build"] = (_, { name }) => {
  throw programError("PARSE_SYNTAX_ERROR", `${name} is not called as a function is.`, {
    hint: `Write ${name}(value AS type).`,
  });
};

export const CAST_SYNTAX: readonly Definition[] = [
  {
    names: ["cast"],
    signature: "cast(value AS type), value::type",
    summary:
      "The value as another type. One that does not fit is an error; with `--no-ansi` it gives null or wraps around.",
    examples: [
      { call: "cast('1.5' AS decimal(10,2))", result: "1.50" },
      { call: "'007'::int", result: "7" },
    ],
    arity: [0, Infinity],
    build: castCalledAsFunction,
  },
  {
    names: ["try_cast"],
    signature: "try_cast(value AS type)",
    summary: "`cast`, but null for a value that does not fit.",
    examples: [{ call: "try_cast('n/a' AS int)", result: "NULL" }],
    arity: [0, Infinity],
    build: castCalledAsFunction,
  },
];
