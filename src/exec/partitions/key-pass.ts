import { asBadRecord, dataError } from "../../core/errors.js";
import type { Format, FormatOptions, KeyFinder, ReadSpec } from "../../formats/format.js";
import { BlockAllocator } from "../threads/buffer-pool.js";
import type { Task, WithBytes } from "../threads/messages.js";
import { Pool } from "../threads/pool.js";
import type { OpenedInput } from "./open.js";

const BLOCK_SIZE = 1 << 20;
const MAX_COLUMNS = 100_000;

/** What a worker needs to find one input's keys. */
export interface KeySpec {
  readonly findsKeysIn: ReadSpec;
  readonly options: FormatOptions;
}

export interface KeyResult extends WithBytes {
  readonly keys: readonly string[];
}

export type KeyPool = Pick<Pool<KeySpec, KeyResult>, "run" | "memory" | "capacity">;

export function keyTask(format: Format, readSpec: ReadSpec): Task<KeyResult> {
  let find: KeyFinder | undefined;
  return ({ bytes }) => ({ keys: (find ??= format.keyFinder?.(readSpec, MAX_COLUMNS))?.(bytes) ?? [] });
}

/**
 * The listed `columns`, and every other key of an input's well-formed records in order of first appearance. Each
 * thread takes its blocks in order, so a key that one leaves out has been given for an earlier block. Without a
 * pool, this thread does it all.
 */
export async function findKeys(
  { format, reader }: Pick<OpenedInput, "format" | "reader">,
  options: FormatOptions,
  pool: KeyPool = new Pool(),
): Promise<string[]> {
  const { readSpec } = reader;
  const work = { spec: { findsKeysIn: readSpec, options }, task: keyTask(format, readSpec) };
  const allocator = new BlockAllocator(pool.memory, BLOCK_SIZE);
  const pending: Promise<KeyResult>[] = [];
  const names = new Set(options.columns);
  async function takeUntil(count: number): Promise<void> {
    while (pending.length > count)
      for (const name of (await (pending.shift() as Promise<KeyResult>)).keys) names.add(name);
  }
  try {
    for await (const read of reader.blocks(allocator)) {
      const { free } = allocator.claim(read);
      const result = pool.run(work, { bytes: read.bytes });
      result.then(free, () => undefined);
      pending.push(result);
      await takeUntil(pool.memory.share(pool.capacity));
      if (names.size > MAX_COLUMNS) break;
    }
  } catch (error) {
    // The pass that writes meets the same fault, after the records before it, and knows its line.
    asBadRecord(error);
  }
  allocator.close();
  await takeUntil(0);
  if (names.size <= MAX_COLUMNS) return [...names];
  throw dataError("TOO_MANY_COLUMNS", `The records have more than ${MAX_COLUMNS} different keys.`, {
    hint: "Each key would be a column. Keep the output as JSON, or first drop the keys that you do not need.",
  });
}
