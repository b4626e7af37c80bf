import type { DataType } from "../../types/data-type.js";
import { checkGrowth } from "../../core/limits.js";
import type { Settings } from "../../types/settings.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { type Key, keyReader } from "../keys.js";
import type { Accumulator, Statistic } from "./accumulator.js";

export function modeOf(type: DataType, settings: Settings): Statistic<Key> {
  const keyOf = keyReader(type, settings);
  return {
    read(value) {
      const key = keyOf(value);
      return Number.isNaN(key) ? null : key;
    },
    accumulator: () => new Frequencies(),
  };
}

class Frequencies implements Accumulator<Key> {
  /** In order of first appearance, which is what breaks a tie. */
  private readonly seen = new Map<Key, { count: number; readonly value: Untyped }>();

  add(key: Key, value: Untyped): void {
    const entry = this.seen.get(key);
    if (entry !== undefined) return void entry.count++;
    checkGrowth(this.seen);
    this.seen.set(key, { count: 1, value });
  }

  result(): Untyped {
    let best = { count: 0, value: undefined as Untyped };
    for (const entry of this.seen.values()) if (entry.count > best.count) best = entry;
    return best.value;
  }
}
