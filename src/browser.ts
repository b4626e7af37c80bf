// The part of the package that uses no Node API.
export { compile, evaluate, type CompiledProgram } from "./compile.js";
export type { Fills } from "./fills/fitted/format.js";
export { fit } from "./fit.js";
export { type ArgumentRow, scalarFunction, type UserFunction } from "./functions/user/define.js";
export type { Column } from "./language/builder/column.js";
export { complete } from "./language/builder/complete.js";
export { fill } from "./language/builder/fill.js";
export {
  call,
  coalesce,
  col,
  concatWs,
  expr,
  ifNull,
  lit,
  nanvl,
  not,
  nullIf,
  nullIfZero,
  numNonnulls,
  numNulls,
  nvl,
  nvl2,
  zeroIfNull,
} from "./language/builder/functions.js";
export { select, selectExpr } from "./language/builder/select.js";
export { columns } from "./language/builder/selection.js";
export { assign, check, drop, dropna, flag, where } from "./language/builder/statements.js";
export type { Repaired } from "./language/builder/typing.js";
export { when } from "./language/builder/when.js";
export type { BuiltStatement, Program } from "./language/program.js";
export type { ProgramOptions } from "./plan/logical/options.js";
export type { BadRecord, CellChange, RecordOptions } from "./formats/objects/options.js";
export { Decimal } from "./types/decimal/decimal.js";
export { NullfixError } from "./core/errors.js";
