import { printName } from "../../core/names.js";
import type { FillStep } from "../../fills/fill-step.js";
import { reachOf } from "../../fills/axis/axis.js";
import { type DataType, decimalType, isFloating, isInteger, TIMESTAMP } from "../../types/data-type.js";
import { needsSchema } from "../refusals.js";
import { call, cast, coalesce, infix, numeral, raise, Sql, tryCast } from "../sql.js";
import type { SlotSql, TranslationState } from "../translation-state.js";
import { numberText, untypedText } from "../untyped.js";
import { scaleOf } from "./quotient.js";
import { nanAsNull } from "./windows.js";

/** Each record's place along the column that `along` names; in microseconds for time. */
export interface Axis {
  readonly at: Sql;
  /** The most decimal places that `at` can have. */
  readonly scale: number;
  /** The distance that `within` allows. */
  readonly maxDistance?: Sql;
}

/** One digit short of the longest decimal, so that a difference keeps every place. */
const ANY_NUMBER = decimalType(37, 18);

const isText = ({ kind }: DataType): boolean => kind === "untyped" || kind === "string";

function fromText(
  column: SlotSql,
  { within }: Pick<FillStep, "within">,
  measured: boolean,
  translation: TranslationState,
): Sql[] {
  const { dateFormat, timestampFormat, timeZone } = translation.settings;
  const measuresTime = within ? within.unit !== undefined : measured;
  const hasPatterns = (dateFormat ?? timestampFormat) !== undefined && (!within || measuresTime);
  // Days are all 24 hours long, and the time between two midnights is not.
  if (hasPatterns || (measuresTime && timeZone !== "UTC")) {
    const message = `Spark must be told whether ${printName(column.name)} holds numbers, dates or timestamps.`;
    throw needsSchema(message, [column.name], "date");
  }
  const text = column.type.kind === "string" ? column.value : untypedText(column.value, translation);
  const number = tryCast(numberText(text, translation), ANY_NUMBER);
  const time = cast(call("unix_micros", tryCast(text, TIMESTAMP)), ANY_NUMBER);
  return within ? [measuresTime ? time : number] : [number, time];
}

function fromTyped(column: SlotSql, measured: boolean): Sql {
  const { value, type } = column;
  if (!measured) return nanAsNull(column);
  if (type.kind === "date") return infix(call("unix_date", value), "*", numeral(86_400_000_000));
  if (type.kind === "timestamp") return call("unix_micros", value);
  if (type.kind === "timestamp_ntz") {
    return call("timestampdiff", new Sql("MICROSECOND"), new Sql("TIMESTAMP_NTZ '1970-01-01'"), value);
  }
  if (isFloating(type)) return tryCast(value, ANY_NUMBER);
  // The distance between two integers may not fit their type.
  return isInteger(type) ? cast(value, decimalType(20, 0)) : value;
}

/** `measured` says that distances along it matter, and not only its order. */
export function axisOf(
  column: SlotSql,
  step: Pick<FillStep, "within">,
  measured: boolean,
  translation: TranslationState,
): Axis {
  const { type } = column;
  const { within } = step;
  const name = printName(column.name);
  const candidates = isText(type)
    ? fromText(column, step, measured, translation)
    : [fromTyped(column, measured)];
  const failure = isText(type)
    ? raise("CAST_INVALID_INPUT", `The axis ${name} has a null, or a value with no place on it.`)
    : raise("AXIS_IS_NULL", `The axis ${name} has a null. Fill it first, or use dropna.`);
  return {
    at: translation.query.define(`${column.name}_axis`, coalesce([...candidates, failure])),
    scale: isText(type) || isFloating(type) ? ANY_NUMBER.scale : scaleOf(type),
    maxDistance: within && numeral(reachOf(within).toString()),
  };
}
