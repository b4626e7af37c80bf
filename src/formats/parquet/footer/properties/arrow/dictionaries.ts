import { encodeText, decodeText } from "../../thrift/lossless-text.js";
import { UnreadableProperty } from "../changes.js";
import { type ArrowField, type ArrowKeyValue, metadataOf } from "./schema.js";

/** Where Polars lists the values of an Enum, now and in older versions. It reads any other value as null. */
const ENUM_KEYS = ["_PL_ENUM_VALUES2", "_PL_ENUM_VALUES"];
const SEMICOLON = 59;

/** The values of a Polars Enum. Each is stored as its length in bytes, a semicolon and its text. */
function enumValuesOf(field: ArrowField): string[] | undefined {
  const list = ENUM_KEYS.map((key) => metadataOf(field, key)).find((value) => value !== undefined);
  if (list === undefined) return undefined;
  const bytes = encodeText(list);
  const values: string[] = [];
  for (let position = 0; position < bytes.length;) {
    const start = bytes.indexOf(SEMICOLON, position) + 1;
    const length = start === 0 ? "" : decodeText(bytes.subarray(position, start - 1));
    position = start + Number(length);
    if (!/^\d+$/.test(length) || position > bytes.length) throw new UnreadableProperty();
    values.push(decodeText(bytes.subarray(start, position)));
  }
  return values;
}

const isEnumEntry = ({ key = "" }: ArrowKeyValue): boolean => ENUM_KEYS.includes(key);

/** Whether a later input's field promises as much about its values as this dictionary does. */
export const isAlike = (field: ArrowField, other: ArrowField): boolean =>
  other.dictionary !== undefined && (enumValuesOf(field) === undefined || enumValuesOf(other) !== undefined);

/**
 * A dictionary field that can hold `values` too, and those of the same field in the later inputs. Polars' Enum
 * gains the new values at its end, and the indexes grow wider if they must.
 */
export function withValues(
  field: ArrowField,
  others: readonly ArrowField[],
  values: Iterable<string>,
): ArrowField {
  const listed = enumValuesOf(field);
  const all = new Set([
    ...(listed ?? []),
    ...others.flatMap((other) => enumValuesOf(other) ?? []),
    ...values,
  ]);
  const widened = withRoomFor(
    field,
    others.reduce((most, other) => Math.max(most, capacityOf(other)), all.size),
  );
  if (!listed || all.size === listed.length) return widened;
  const value = Array.from(all, (each) => `${encodeText(each).length};${each}`).join("");
  const metadata = field.custom_metadata?.map((entry) => (isEnumEntry(entry) ? { ...entry, value } : entry));
  return { ...widened, custom_metadata: metadata };
}

function capacityOf({ dictionary }: ArrowField): number {
  const { bitWidth = 32, is_signed: signed = 0 } = dictionary?.indexType ?? { is_signed: 1 };
  // Polars keeps the last unsigned index for itself.
  return signed ? 2 ** (bitWidth - 1) : 2 ** bitWidth - 1;
}

function withRoomFor(field: ArrowField, count: number): ArrowField {
  const { dictionary } = field;
  const { bitWidth: old = 32, is_signed: signed = 0 } = dictionary?.indexType ?? { is_signed: 1 };
  const holds = (bitWidth: number): boolean =>
    capacityOf({ dictionary: { indexType: { bitWidth, is_signed: signed } } }) >= count;
  const bitWidth = [old, 16, 32].find(holds) ?? 64;
  if (bitWidth === old) return field;
  // Polars states the width of a Categorical's indexes a second time, at the end of its entry.
  const metadata = field.custom_metadata?.map((entry) =>
    entry.key === "_PL_CATEGORICAL2"
      ? { ...entry, value: entry.value?.replace(/u\d+;$/, `u${bitWidth};`) }
      : entry,
  );
  return {
    ...field,
    dictionary: { ...dictionary, indexType: { bitWidth, is_signed: signed } },
    custom_metadata: metadata,
  };
}
