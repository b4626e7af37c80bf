import { fromLocal } from "../../types/datetime/zone.js";

const MICROS_PER_HOUR = 3600e6;

/** Turns times on the clock into instants. An axis stays in one hour for many records, so its offset is kept. */
export class ZoneShift {
  private hour = NaN;
  private offset = NaN;

  constructor(private readonly timeZone: string) {}

  /** NaN if the clocks change in that hour, or the result is no safe integer. */
  instantOf(local: number): number {
    if (!(local >= this.hour && local < this.hour + MICROS_PER_HOUR)) this.moveTo(local);
    return Number.isSafeInteger(local - this.offset) ? local - this.offset : NaN;
  }

  private moveTo(local: number): void {
    const offsetAt = (time: number): number => Number(BigInt(time) - fromLocal(BigInt(time), this.timeZone));
    const hour = (this.hour = Math.floor(local / MICROS_PER_HOUR) * MICROS_PER_HOUR);
    this.offset = offsetAt(hour) === offsetAt(hour + MICROS_PER_HOUR - 1) ? offsetAt(hour) : NaN;
  }
}
