import { type DataType, typeName } from "../../types/data-type.js";
import type { Decimal } from "../../types/decimal/decimal.js";
import type { ArgumentRow } from "./define.js";

/** The arguments of one call of `produceResult`. As in Spark, a null that is read as a primitive is zero. */
export class Arguments implements ArgumentRow {
  constructor(
    private readonly values: readonly unknown[],
    private readonly types: readonly DataType[],
  ) {}

  get numFields(): number {
    return this.values.length;
  }

  isNullAt(index: number): boolean {
    return this.get(index) === null;
  }

  get(index: number): never {
    if (this.values[index] !== undefined) return this.values[index] as never;
    throw new RangeError(`There is no argument ${index}: there are ${this.values.length}, counted from 0.`);
  }

  getBoolean(index: number): boolean {
    return this.read<boolean>(index, "getBoolean") ?? false;
  }

  getByte(index: number): number {
    return this.read<number>(index, "getByte") ?? 0;
  }

  getShort(index: number): number {
    return this.read<number>(index, "getShort") ?? 0;
  }

  getInt(index: number): number {
    return this.read<number>(index, "getInt") ?? 0;
  }

  getLong(index: number): bigint {
    return this.read<bigint>(index, "getLong") ?? 0n;
  }

  getFloat(index: number): number {
    return this.read<number>(index, "getFloat") ?? 0;
  }

  getDouble(index: number): number {
    return this.read<number>(index, "getDouble") ?? 0;
  }

  getDecimal(index: number): Decimal | null {
    return this.read(index, "getDecimal");
  }

  getString(index: number): string | null {
    return this.read(index, "getString");
  }

  getBinary(index: number): Uint8Array | null {
    return this.read(index, "getBinary");
  }

  getArray(index: number): unknown[] | null {
    return this.read(index, "getArray");
  }

  getMap(index: number): Map<unknown, unknown> | null {
    return this.read(index, "getMap");
  }

  getStruct(index: number): Record<string, unknown> | null {
    return this.read(index, "getStruct");
  }

  private read<T>(index: number, getter: keyof ArgumentRow): T | null {
    const value = this.get(index);
    const type = this.types[index];
    if (GETTERS[type.kind] === getter) return value;
    throw new TypeError(
      `Argument ${index} is ${typeName(type)}, so read it with ${GETTERS[type.kind]}, not ${getter}.`,
    );
  }
}

/** Spark holds a date as an int, and a timestamp as a long. */
const GETTERS: Record<DataType["kind"], keyof ArgumentRow> = {
  boolean: "getBoolean",
  tinyint: "getByte",
  smallint: "getShort",
  int: "getInt",
  date: "getInt",
  bigint: "getLong",
  timestamp: "getLong",
  timestamp_ntz: "getLong",
  float: "getFloat",
  double: "getDouble",
  decimal: "getDecimal",
  string: "getString",
  binary: "getBinary",
  array: "getArray",
  map: "getMap",
  struct: "getStruct",
  untyped: "get",
  void: "get",
};
