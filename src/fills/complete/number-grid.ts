import { isFloating, isInteger } from "../../types/data-type.js";
import { Decimal } from "../../types/decimal/decimal.js";
import type { Settings } from "../../types/settings.js";
import { stringIn } from "../../types/untyped/accessors.js";
import { Exact, Json, Typed, type Untyped } from "../../types/untyped/untyped.js";
import { CellRef, type Cells, PLAIN, SHORT, SPELLED } from "../batch/cells.js";
import type { AxisGap } from "../axis/axis-cursor.js";
import { distance, exactPosition, negated, type Position, positionOf, shifted } from "../axis/position.js";
import { Short, SHORT_LIMIT } from "../numbers/amount.js";
import { ShortReader } from "../numbers/short-reader.js";
import type { CompleteStep } from "./complete-step.js";
import { advanced, type Grid, stepsWithin } from "./grid.js";
import { respelled } from "./respell.js";

/** Relative errors that a few operations in floating point stay within. */
const ROUNDING_ERRORS = { float: 2 ** -22, double: 2 ** -51 };

const approximate = (position: Position): number =>
  typeof position === "number" ? position : position.toNumber();

/** The grid of an axis of numbers. Its positions are counted in units of the last of `places` decimal places. */
export class NumberGrid implements Grid {
  readonly reach: number;
  private readonly step: Position;
  private readonly shorts: ShortReader;
  private readonly short = new Short(0, 0, true);
  private from: Position = 0;
  private previous = new CellRef();

  constructor(
    private readonly completion: CompleteStep,
    private readonly places: number,
    private readonly settings: Settings,
  ) {
    this.step = shifted(positionOf(trimmed(Decimal.parse(completion.every.amount), 0)), places);
    this.reach = typeof this.step === "number" ? this.step : 0;
    this.shorts = new ShortReader(settings);
  }

  open({ from, to }: AxisGap, previous: CellRef): number {
    const { step } = this;
    this.from = from;
    this.previous = previous;
    const count = stepsWithin(distance(from, to), step);
    const error = this.roundingError();
    if (error === 0 || count === 0) return count;
    // Otherwise 0.3 would be inserted before 0.30000000000000004.
    const size = Math.max(Math.abs(approximate(from)), Math.abs(approximate(to)));
    const left = approximate(distance(advanced(from, step, count), to));
    return left <= Math.min(size * error, approximate(step) / 4) ? count - 1 : count;
  }

  check(): void {}

  write(steps: number, cells: Cells, cell: number): Position {
    const { previous } = this;
    const position = advanced(this.from, this.step, steps);
    const at = this.completion.order === "desc" ? negated(position) : position;
    if (typeof at === "number" && this.writeShort(at, cells, cell)) return position;
    const value = this.numberLike(
      previous.cells.get(previous.cell),
      exactPosition(shifted(at, -this.places)),
    );
    cells.set(cell, value);
    if (value instanceof Typed && isInteger(value.type) && Math.abs(Number(value.value)) < SHORT_LIMIT)
      cells.setParsed(cell, Number(value.value), SHORT | PLAIN);
    return position;
  }

  private roundingError(): number {
    const { type } = this.completion.along;
    if (isFloating(type)) return ROUNDING_ERRORS[type.kind === "float" ? "float" : "double"];
    const { cells, cell } = this.previous;
    return cells.kind(cell) < SPELLED && typeof cells.get(cell) === "number" ? ROUNDING_ERRORS.double : 0;
  }

  /** The usual case, in which both numbers are short and plain, makes no object. */
  private writeShort(units: number, cells: Cells, cell: number): boolean {
    const { previous, shorts, short } = this;
    const kind = previous.cells.kind(previous.cell);
    const isPlain =
      kind >= SPELLED &&
      cells.syntax.point !== 0 &&
      shorts.read(previous.cells, previous.cell) &&
      shorts.short.plain;
    if (!isPlain || shorts.short.scale > this.places || Math.abs(units) >= SHORT_LIMIT) return false;
    short.set(units + 0, this.places);
    while (short.scale > shorts.short.scale && Number.isInteger(short.units / 10))
      short.set(short.units / 10, short.scale - 1);
    cells.setShort(cell, short, kind);
    cells.setParsed(cell, short.units, SHORT | PLAIN | short.scale);
    return true;
  }

  /** The number as a value of the same kind as `previous`, if one of that kind can hold it. */
  private numberLike(previous: Untyped, exact: Decimal): Untyped {
    const number = trimmed(exact, 0);
    if (typeof previous === "number") return number.toNumber();
    if (typeof previous === "bigint") return number.scale === 0 ? number.unscaled : number;
    if (previous instanceof Decimal) return trimmed(number, previous.scale);
    if (previous instanceof Exact) return new Exact(trimmed(number, previous.value.scale));
    if (previous instanceof Typed) return typedLike(previous, number);
    const text = stringIn(previous);
    const point = text !== undefined && this.settings.decimalComma ? "," : ".";
    return respelled(previous, spelledLike((text ?? (previous as Json).source).trim(), number, point));
  }
}

/** The number with as few places as it needs, but at least `least`. */
function trimmed(number: Decimal, least: number): Decimal {
  let { unscaled, scale } = number.scale < least ? number.rescale(least) : number;
  for (; scale > least && unscaled % 10n === 0n; scale--) unscaled /= 10n;
  return new Decimal(unscaled, scale);
}

function typedLike({ type }: Typed, number: Decimal): Untyped {
  if (isFloating(type))
    return new Typed(type, type.kind === "float" ? Math.fround(number.toNumber()) : number.toNumber());
  const scale = type.kind === "decimal" ? type.scale : 0;
  if (number.scale > scale) return new Exact(number);
  if (type.kind === "decimal") return new Typed(type, number.rescale(scale));
  return new Typed(type, type.kind === "bigint" ? number.unscaled : Number(number.unscaled));
}

/** It keeps a plus sign, leading zeros, and at least as many places. */
function spelledLike(previous: string, number: Decimal, point: string): string {
  const [, sign = "", whole = "", fraction = ""] = /^([+-]?)(\d*)(?:[.,](\d*))?$/.exec(previous) ?? [];
  const [digits, places] = trimmed(number, fraction.length).toString().replace("-", "").split(".");
  const padded = whole.startsWith("0") ? digits.padStart(whole.length, "0") : digits;
  const lead = number.unscaled < 0n ? "-" : sign === "+" ? sign : "";
  return `${lead}${padded}${places === undefined ? "" : point + places}`;
}
