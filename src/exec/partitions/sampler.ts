import type { Block, Decoder } from "../../formats/format.js";
import type { Row } from "../../plan/logical/plan.js";
import { isUntyped } from "../../types/data-type.js";
import type { Binder, Partition } from "./binder.js";
import { dateColumns, serialDateNote } from "./serial-dates.js";

const SAMPLE_RECORDS = 1000;
const PREFIX_BYTES = 1 << 17;

/** Gathers the first records of the first partition, to note serial dates in them and for the job's `onSample`. */
export class Sampler {
  private rows: Row[] = [];
  private decoder?: Decoder;
  private done: boolean;
  private readonly columns: Partition["plan"]["inputs"];
  private readonly dates: Partition["plan"]["inputs"];

  constructor(
    private readonly binder: Binder,
    private readonly partition: Partition,
  ) {
    this.columns = partition.plan.inputs.filter(
      ({ mentioned, type, slot }) => binder.job.onSample && mentioned && slot >= 0 && isUntyped(type),
    );
    this.dates = binder.options.onNote ? dateColumns(partition.plan) : [];
    this.done =
      partition.input !== binder.firstPartition.input ||
      this.columns.length + this.dates.length === 0 ||
      partition.format.isColumnar;
  }

  see(block: Block): void {
    if (this.done) return;
    const { format, plan, reader, positions } = this.partition;
    this.decoder ??= format.decoder({
      plan,
      options: this.binder.formatOptions,
      readSpec: reader.readSpec,
      positions,
      patched: true,
    });
    // The start of a big block is usually enough. Its last record is cut short, so one more than enough is needed.
    let { rows } = this.decoder.decode({ ...block, bytes: block.bytes.subarray(0, PREFIX_BYTES) });
    if (block.bytes.length > PREFIX_BYTES && rows.length <= SAMPLE_RECORDS)
      rows = this.decoder.decode(block).rows;
    this.rows = [
      ...this.rows,
      ...rows.slice(0, SAMPLE_RECORDS - this.rows.length).filter((row) => row !== null),
    ];
    if (this.rows.length >= SAMPLE_RECORDS || rows.length >= SAMPLE_RECORDS) this.end();
  }

  end(): void {
    if (this.done) return;
    this.done = true;
    const valuesIn = (slot: number): Row => this.rows.map((row) => row[slot]);
    for (const { name, slot } of this.dates) {
      const note = serialDateNote(name, valuesIn(slot));
      if (note !== undefined) this.binder.note(note);
    }
    const columns = this.columns.map(({ name, slot }) => ({ name, values: valuesIn(slot) }));
    this.binder.job.onSample?.(columns, this.partition.plan.settings);
  }
}
