import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  decimalType,
  DOUBLE,
  FLOAT,
  INT,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TINYINT,
  typeName,
  type DataType,
} from "../../types/data-type.js";
import { castTo } from "../convert.js";
import type { Definition } from "../definition.js";
import { constant } from "../expr.js";

const shortCast = (type: DataType, argument: string, result: string): Definition => ({
  names: [type.kind],
  signature: `${type.kind}(value)`,
  summary: `The same as cast(value AS ${typeName(type)}).`,
  examples: [{ call: `${type.kind}(${argument})`, result }],
  arity: [1, 1],
  build: ([value], { settings }) => castTo(value, type, settings),
});

export const CONVERSION: readonly Definition[] = [
  {
    names: ["typeof"],
    signature: "typeof(value)",
    summary: "The name of the value's type, which is untyped for a column that nothing declares.",
    examples: [{ call: "typeof(coalesce(1, 2.5))", result: "decimal(11,1)" }],
    arity: [1, 1],
    build: ([value]) => constant(typeName(value.type), STRING),
  },
  shortCast(BOOLEAN, "'yes'", "true"),
  shortCast(TINYINT, "'7'", "7"),
  shortCast(SMALLINT, "'007'", "7"),
  shortCast(INT, "2.9", "2"),
  shortCast(BIGINT, "'9007199254740993'", "9007199254740993"),
  shortCast(FLOAT, "'0.1'", "0.1"),
  shortCast(DOUBLE, "'1e7'", "1.0E7"),
  shortCast(decimalType(10, 0), "2.5", "3"),
  shortCast(STRING, "1.50", "1.50"),
  shortCast(BINARY, "'abc'", "abc"),
  shortCast(DATE, "'2024-1-31'", "2024-01-31"),
  shortCast(TIMESTAMP, "'2024-01-31T09:30'", "2024-01-31 09:30:00"),
];
