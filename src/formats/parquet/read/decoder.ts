import { createBatch, reject, type RowBatch } from "../../../codegen/row-batch.js";
import type { Plan, Row } from "../../../plan/logical/plan.js";
import { isRecordStep, isSeriesStep, slotsUsed, slotUse } from "../../../plan/logical/steps.js";
import { Typed } from "../../../types/untyped/untyped.js";
import type { BlockInfo, Decoder, SlotUse } from "../../format.js";
import { createPageMemory } from "../pages/memory.js";
import type { GroupPart } from "./blocks.js";
import { presenceColumn, storedColumn } from "./column-reader.js";
import { recordCountOf, storedIndexOf } from "./expander.js";
import { cannotRead, inColumn, inputsOf, type ParquetConversion, storageReader } from "./inputs.js";
import { recordTexts } from "./record-text.js";
import { asStored } from "./schema.js";

export interface ParquetBlockInfo extends BlockInfo {
  readonly part: GroupPart;
}

function needsValues({ steps }: Plan, slot: number): boolean {
  const { reads, tested } = slotUse(steps.filter(isRecordStep), [...slotsUsed(steps.filter(isSeriesStep))]);
  return reads.has(slot) && !tested.has(slot);
}

/** Without `use`, the records are only shown or counted, and every column is read. */
export function parquetDecoder(conversion: ParquetConversion, use?: SlotUse): Decoder<ParquetBlockInfo> {
  const { plan, readSpec } = conversion;
  const memory = createPageMemory();
  const sources = inputsOf(conversion).flatMap(({ input, column, read, hasTokens }) => {
    const { slot, name, type } = input;
    if (slot < 0 || use?.reads.has(slot) === false) return [];
    const source = { slot, name, read, reader: undefined, refused: undefined };
    if (column === undefined) return source;
    if (use?.tested.has(slot) && !hasTokens)
      return {
        ...source,
        reader: presenceColumn(memory, column, new Typed(type, true)),
        read: (marker: unknown) => marker,
      };
    if (column.refused === undefined) return { ...source, reader: storedColumn(memory, column) };
    const shown = use === undefined && !needsValues(plan, slot) ? asStored(column) : column;
    return shown.refused === undefined
      ? {
          ...source,
          reader: storedColumn(memory, shown),
          read: storageReader(shown.storage, "keep", plan.settings),
        }
      : { ...source, refused: column };
  });
  const textOf = recordTexts(readSpec, plan.settings);

  return {
    decode(block) {
      const part = block.data as GroupPart;
      const rows = Array.from({ length: recordCountOf(part) }, (): Row =>
        new Array<unknown>(plan.slotCount).fill(null),
      );
      const batch: RowBatch<ParquetBlockInfo> = createBatch(rows, { part, lines: part.rows, noteCounts: {} });
      for (const { slot, name, read, reader, refused } of sources) {
        if (refused) throw cannotRead(refused, part.file.name);
        if (part.rows === 0) continue;
        reader?.seek(part, 0);
        const values = reader?.read(part.rows);
        for (let index = 0; index < rows.length; index++) {
          const row = batch.rows[index];
          const stored = part.records?.[index] ?? index;
          try {
            if (row && stored >= 0) row[slot] = read(values?.[stored]);
          } catch (error) {
            reject(batch, index, inColumn(error, name));
          }
        }
      }
      return batch;
    },
    lineOf: (_origin, index) => index,
    textOf: ({ part }, index) => textOf(part, storedIndexOf(part, index)),
  };
}
