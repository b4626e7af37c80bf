import { withDetails } from "../../core/errors.js";
import { asBuffer } from "../../formats/feed.js";
import type { BadRecord } from "../../formats/format.js";
import { linesIn } from "../../formats/line-count.js";
import type { ByteSink } from "../../io/write/sink.js";
import type { Job } from "../job.js";
import { type AuditEntry, type JobOptions, type RejectEntry, skipsBadRecords } from "../options.js";
import type { Partition } from "../partitions/binder.js";

const LF = 0x0a;

/** Decides what becomes of bad records, and hands those that are skipped to `--rejects` and `onReject`. */
export class RejectLog {
  file?: ByteSink;

  constructor(
    private readonly options: JobOptions,
    private readonly onSkip?: Job["onSkip"],
  ) {}

  /** Takes the bad records of a block that starts on `firstLine`. It throws for one that ends the run. */
  async add(
    { input, format, reader }: Partition,
    records: readonly BadRecord[],
    firstLine: number,
  ): Promise<void> {
    const { options } = this;
    const keeps = options.rejects !== undefined || options.onReject !== undefined;
    const entries = records.map((bad): RejectEntry => {
      const place = { file: input.name, line: firstLine + bad.line };
      if (!skipsBadRecords(options)) throw withDetails(bad.error, place);
      const fatal = keeps ? undefined : format.cannotSkip?.(bad, reader.readSpec);
      if (fatal) throw withDetails(fatal, place);
      this.onSkip?.(linesIn(bad.text));
      return { ...place, error: bad.error.code, message: bad.error.message, record: bad.text };
    });
    for (const entry of entries) options.onReject?.(entry);
    await this.file?.write(Buffer.from(entries.map((entry) => `${JSON.stringify(entry)}\n`).join("")));
  }
}

/** Hands the lines that workers have made to `--audit`, and the entries that they spell to `onChange`. */
export class AuditLog {
  file?: ByteSink;

  constructor(private readonly onChange: JobOptions["onChange"]) {}

  async add(lines: Uint8Array): Promise<void> {
    const bytes = asBuffer(lines);
    for (let start = 0; this.onChange && start < bytes.length;) {
      const end = bytes.indexOf(LF, start) + 1;
      this.onChange(JSON.parse(bytes.toString("utf8", start, end)) as AuditEntry);
      start = end;
    }
    await this.file?.write(lines);
  }
}
