import { daysOf, isValidDate } from "../../types/datetime/calendar.js";
import { fromLocal } from "../../types/datetime/zone.js";

/** The forms that are read. */
const DATE = 0;
export const LOCAL_TIME = 1;
const WITH_OFFSET = 2;

const DASH = 45;
const COLON = 58;
const POINT = 46;
const PLUS = 43;
const SPACE = 32;
const LETTER_T = 84;
const LETTER_Z = 90;
const DATE_LENGTH = 10;
export const TIMESTAMP_LENGTH = 19;
const MICROS_PER_HOUR = 3600e6;

/** Two digits as a number; negative if they are anything else. */
function pairAt(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - 48;
  const units = bytes[at + 1] - 48;
  return tens >>> 0 <= 9 && units >>> 0 <= 9 ? tens * 10 + units : -1e5;
}

/** Reads the usual forms of an ISO date or timestamp from bytes. It leaves all others to the general parser. */
export class IsoTimeReader {
  /** What the last successful `read` found: microseconds since 1970, and which form they had. */
  micros = 0;
  form = DATE;
  /** An axis stays on one day, and in one hour, for many records. */
  private date = -1;
  private days = 0;
  private head = 0;
  private middle = 0;
  private tail = 0;
  private midnight = NaN;
  private hour = NaN;
  private offset = NaN;

  private readonly isUtc: boolean;

  constructor(private readonly timeZone: string) {
    this.isUtc = timeZone === "UTC";
  }

  read(bytes: Uint8Array, start: number, end: number): boolean {
    const length = end - start;
    if ((length !== DATE_LENGTH && length < TIMESTAMP_LENGTH) || !this.readDate(bytes, start)) return false;
    this.form = length === DATE_LENGTH ? DATE : LOCAL_TIME;
    this.micros = this.days * 24 * MICROS_PER_HOUR;
    return (
      (length === DATE_LENGTH || this.readTime(bytes, start + DATE_LENGTH, end)) &&
      Number.isSafeInteger(this.micros)
    );
  }

  /**
   * The same for `2024-01-31T10:00:00`, a word at a time, if it starts as the one that was remembered does.
   * It is the commonest axis by far.
   */
  readSameDay(view: DataView, at: number): boolean {
    const hours = view.getInt32(at + 11, true) ^ 0x303a3030;
    const seconds = view.getInt32(at + 15, true) ^ 0x30303a30;
    const otherDay =
      (view.getInt32(at, true) ^ this.head) |
      (view.getInt32(at + 4, true) ^ this.middle) |
      (view.getInt32(at + 7, true) ^ this.tail);
    // Now the digits are bytes of 0 to 9, and the colons are 0.
    const others =
      (((hours + 0x06000606) | hours) & 0xf0fff0f0) | (((seconds + 0x06060006) | seconds) & 0xf0f0fff0);
    const hour = (hours & 15) * 10 + ((hours >> 8) & 15);
    const minute = (hours >> 24) * 10 + (seconds & 15);
    const second = ((seconds >> 16) & 15) * 10 + (seconds >> 24);
    if ((otherDay | others) !== 0 || hour > 23 || minute > 59 || second > 59) return false;
    this.form = LOCAL_TIME;
    this.micros = this.midnight + ((hour * 60 + minute) * 60 + second) * 1e6;
    return !Number.isNaN(this.micros);
  }

  /** Makes the timestamp that has just been read at `at` the one that `readSameDay` compares with. */
  rememberDay(view: DataView, at: number): void {
    if (!Number.isSafeInteger((this.days + 1) * 24 * MICROS_PER_HOUR)) return;
    this.head = view.getInt32(at, true);
    this.middle = view.getInt32(at + 4, true);
    this.tail = view.getInt32(at + 7, true);
    this.midnight = this.days * 24 * MICROS_PER_HOUR;
  }

  /** Turns the local time that was read into an instant, unless the clocks change in its hour. */
  applyZone(): boolean {
    if (this.isUtc) return true;
    const hour = Math.floor(this.micros / MICROS_PER_HOUR) * MICROS_PER_HOUR;
    if (hour !== this.hour) {
      const offsetAt = (local: number): number =>
        Number(BigInt(local) - fromLocal(BigInt(local), this.timeZone));
      this.hour = hour;
      this.offset = offsetAt(hour) === offsetAt(hour + MICROS_PER_HOUR - 1) ? offsetAt(hour) : NaN;
    }
    this.micros -= this.offset;
    return Number.isSafeInteger(this.micros);
  }

  private readDate(bytes: Uint8Array, at: number): boolean {
    const year = pairAt(bytes, at) * 100 + pairAt(bytes, at + 2);
    const month = pairAt(bytes, at + 5);
    const day = pairAt(bytes, at + 8);
    if ((year | month | day) < 0 || bytes[at + 4] !== DASH || bytes[at + 7] !== DASH) return false;
    const date = (year * 100 + month) * 100 + day;
    if (date === this.date) return true;
    if (!isValidDate(year, month, day)) return false;
    this.date = date;
    this.days = daysOf(year, month, day);
    return true;
  }

  private readTime(bytes: Uint8Array, at: number, end: number): boolean {
    const hour = pairAt(bytes, at + 1);
    const minute = pairAt(bytes, at + 4);
    const second = pairAt(bytes, at + 7);
    const isMarked =
      (bytes[at] === LETTER_T || bytes[at] === SPACE) && bytes[at + 3] === COLON && bytes[at + 6] === COLON;
    if (!isMarked || hour >>> 0 > 23 || minute >>> 0 > 59 || second >>> 0 > 59) return false;
    this.micros += ((hour * 60 + minute) * 60 + second) * 1e6;
    at += 9;
    if (at < end && bytes[at] === POINT) {
      const first = ++at;
      for (let unit = 1e5; at < end && unit >= 1 && (bytes[at] - 48) >>> 0 <= 9; unit /= 10)
        this.micros += (bytes[at++] - 48) * unit;
      if (at === first) return false;
    }
    return at === end || this.readOffset(bytes, at, end);
  }

  private readOffset(bytes: Uint8Array, at: number, end: number): boolean {
    this.form = WITH_OFFSET;
    if (end - at === 1) return bytes[at] === LETTER_Z;
    if (end - at !== 6 || (bytes[at] !== PLUS && bytes[at] !== DASH) || bytes[at + 3] !== COLON) return false;
    const hours = pairAt(bytes, at + 1);
    const minutes = pairAt(bytes, at + 4);
    this.micros += (hours * 60 + minutes) * (bytes[at] === PLUS ? -60e6 : 60e6);
    return hours >>> 0 < 18 && minutes >>> 0 < 60;
  }
}
