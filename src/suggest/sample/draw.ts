// Samples are stretches of consecutive records, or whole groups. Scattered records would have the wrong neighbours.
import { withRoom } from "../../core/arrays.js";
import { type CellBatch, GONE } from "../../fills/batch/cell-batch.js";
import { NO_SYNTAX } from "../../fills/batch/cell-syntax.js";
import { Cells, SPELLED, WRITTEN } from "../../fills/batch/cells.js";
import type { Settings } from "../../types/settings.js";
import type { ColumnFacts } from "../columns.js";
import { createRandom, shuffled } from "../random.js";
import { Sample, type SampleColumn } from "./sample.js";
import type { Table } from "./table.js";

const MAX_RECORDS = 50_000;
const MIN_RECORDS = 1000;
const MAX_CELLS = 1_200_000;
const MAX_BYTES = 48 << 20;
const STRETCHES = 20;
/** No value is hidden in this share of a stretch at either end, where its neighbours are missing. */
const MARGIN = 0.05;
/** Fewer groups would say more of themselves than of the others. */
const MIN_GROUPS = 24;

const sampleSize = (width: number): number =>
  Math.max(Math.min(MAX_RECORDS, Math.floor(MAX_CELLS / width)), MIN_RECORDS);

type Place = "outside" | "margin" | "interior";

/** Where a record lies, for stretches that together hold this share of the input, from its start to its end. */
function stretchesOf(records: number, share: number): (record: number) => Place {
  if (share >= 1) return () => "interior";
  const length = (records * share) / STRETCHES;
  const period = (records - length) / (STRETCHES - 1);
  return (record) => {
    const part = (record - Math.floor(record / period) * period) / length;
    return part >= 1 ? "outside" : part < MARGIN || part > 1 - MARGIN ? "margin" : "interior";
  };
}

class SampleBuilder {
  private cells?: Cells;
  private readonly isInterior: boolean[] = [];

  constructor(private readonly columns: readonly ColumnFacts[]) {}

  add({ cells: source }: CellBatch, first: number, places: readonly number[], place: Place): void {
    if (place === "outside") return;
    const cells = (this.cells ??= new Cells(source.syntax, new Int32Array(0)));
    if (cells.size > MAX_BYTES) return;
    const start = (this.isInterior.push(place === "interior") - 1) * places.length;
    const end = start + places.length;
    cells.reserve(end);
    const values = withRoom(cells.parsed?.values ?? new Float64Array(0), end);
    const forms = withRoom(cells.parsed?.forms ?? new Uint8Array(0), end);
    cells.parsed = { values, forms };
    for (let cell = start; cell < end; cell++) {
      const from = first + places[cell - start];
      cells.copy(cell, source, from);
      // The operators must take it for a cell of the input, and its number for parsed.
      cells.words[cell * 2 + 1] &= ~WRITTEN;
      if (source.parsed && cells.kind(cell) === SPELLED && this.columns[cell - start].kind !== "category")
        cells.setParsed(cell, source.parsed.values[from], source.parsed.forms[from]);
    }
  }

  finish(records: number, settings: Settings, drawnBy?: ColumnFacts): Sample {
    const { columns, cells = new Cells(NO_SYNTAX, new Int32Array(0)), isInterior } = this;
    return new Sample(columns, cells, isInterior, settings, isInterior.length === records, drawnBy);
  }
}

/** The whole of an input of so many `records`, which must be some; or stretches of it, if it is large. */
export async function drawStretches(
  table: Table,
  columns: readonly ColumnFacts[],
  records: number,
): Promise<Sample> {
  const builder = new SampleBuilder(columns);
  const placeOf = stretchesOf(records, sampleSize(columns.length) / records);
  let record = 0;
  await table.scan(columns, (batch, places) => {
    for (const first of batch.offsets)
      if (first !== GONE) builder.add(batch, first, places, placeOf(record++));
  });
  return builder.finish(records, table.plan.settings);
}

/** Some of the key's values, and the share of their records that fits in a sample. */
function chooseGroups(
  stretches: Sample,
  key: SampleColumn,
  records: number,
): { isChosen: Uint8Array; share: number } {
  const sizes = new Float64Array(key.count);
  for (const code of key.codes) sizes[code] += records / stretches.size;
  const isChosen = new Uint8Array(key.count + 1);
  let [groups, expected] = [0, 0];
  for (const code of shuffled(stretches.all.subarray(0, key.count), createRandom())) {
    if (groups++ >= MIN_GROUPS && expected + sizes[code] > stretches.size) break;
    isChosen[code] = 1;
    expected += sizes[code];
  }
  return { isChosen, share: stretches.size / expected };
}

/** For each key, a sample of whole groups. Where even a few of them are too large, it has stretches of each. */
export async function drawGroups(
  table: Table,
  stretches: Sample,
  keys: readonly SampleColumn[],
  records: number,
): Promise<Sample[]> {
  const columns = stretches.columns.map(({ facts }) => facts);
  const draws = keys.map((key) => {
    const { isChosen, share } = chooseGroups(stretches, key, records);
    // A value that the stretches lack is never chosen, so it need not be remembered.
    key.dictionary.limit = key.count;
    return {
      key,
      isChosen,
      placeOf: stretchesOf(records, share),
      builder: new SampleBuilder(columns),
      record: 0,
    };
  });
  let codes = new Int32Array(0);
  await table.scan(columns, (batch, places) => {
    const { cells, offsets } = batch;
    codes = withRoom(codes, offsets.length);
    for (const draw of draws) {
      const { key, isChosen, placeOf, builder } = draw;
      key.dictionary.encode(cells, offsets, places[key.place], offsets.length, codes);
      for (let at = 0; at < offsets.length; at++) {
        if (offsets[at] === GONE) continue;
        if (isChosen[codes[at]]) builder.add(batch, offsets[at], places, placeOf(draw.record));
        draw.record++;
      }
    }
  });
  return draws.map(({ key, builder }) => builder.finish(records, stretches.settings, key.facts));
}
