import fs from "node:fs";
import path from "node:path";
import type { Format, Writer, WriteSpec } from "../../formats/format.js";
import { FORMATS, isBinary, loadFormat } from "../../formats/registry.js";
import type { Compressor } from "../../io/compression.js";
import { outputEncoding, type Spelling, UTF8 } from "../../io/encoding/encoding.js";
import { describeName } from "../../io/names.js";
import { spillFor } from "../../io/spill.js";
import { withSystemError } from "../../io/system-error.js";
import { isTerminal } from "../../io/terminal.js";
import { encodeOutput, openFile, standardOutput } from "../../io/write/outputs.js";
import type { FileOptions, ByteSink } from "../../io/write/sink.js";
import type { Field } from "../../types/data-type.js";
import { refuseOption } from "../options.js";
import type { Binder, Partition } from "../partitions/binder.js";
import { withLocation } from "../partitions/open.js";
import { isReplacedByOwnOutput, ownOutput } from "./destinations.js";

/** One output: a format's framing, over a sink that is opened when the first bytes are ready. */
export class Output {
  private sink?: Promise<ByteSink>;
  private abandoned = false;
  private sealing?: Promise<void>;
  private publish?: () => Promise<void>;

  private constructor(
    readonly format: Format,
    private readonly writer: Writer,
    private readonly spill: { close(): void },
    private readonly openSink: (defer: FileOptions["defer"]) => Promise<ByteSink>,
    /** Has the output spell characters as this input does, if it keeps that encoding. */
    private readonly adopt: (partition: Partition) => void,
    /** The name of the input whose place it takes. */
    readonly replaces: string | undefined,
  ) {}

  /** The output that `first` is the first input of. Nothing is touched yet. */
  static async create(
    binder: Binder,
    first: Partition,
    inferredColumns: readonly Field[] | undefined,
    hasNoAcl?: FileOptions["hasNoAcl"],
  ): Promise<Output> {
    const { options, formatOptions, separate } = binder;
    const { input, content, reader, plan, to } = first;
    if (options.inPlace && to !== content.format) {
      refuseOption(
        `${input.name} cannot become ${to} in place.`,
        "Write the conversion with -o or --out-dir.",
      );
    }
    const file = separate ? ownOutput(input, options) : options.output;
    if (isBinary(to) && file === undefined && !binder.job.sink && isTerminal(1)) {
      refuseOption(
        `${FORMATS[to].title} is binary, and standard output is a terminal.`,
        "Name a file with -o, or add --to csv.",
      );
    }
    const format = await loadFormat(to, formatOptions);
    const kept = first.patched ? content.encoding : UTF8;
    const encoding = isBinary(to)
      ? UTF8
      : options.outEncoding === undefined
        ? kept
        : await outputEncoding(options.outEncoding);
    const compressor = compressorOf(file, first, separate);
    const replacesInput = separate
      ? isReplacedByOwnOutput(input, options)
      : file !== undefined &&
        binder.job.inputs.length === 1 &&
        path.resolve(file) === path.resolve(input.name);
    const spellings: (readonly Spelling[])[] = [];
    const adopt = ({ content: own }: Partition): void => {
      if (options.outEncoding === undefined && own.encoding.name === encoding.name)
        spellings.push(own.spellings ?? []);
    };
    const openSink = async (defer: FileOptions["defer"]): Promise<ByteSink> => {
      if (file !== undefined && options.outDir !== undefined) {
        withSystemError("make this folder", path.dirname(file), () =>
          fs.mkdirSync(path.dirname(file), { recursive: true }),
        );
      }
      const sink =
        file === undefined
          ? (binder.job.sink ?? standardOutput())
          : await openFile(file, { durable: replacesInput, defer, hasNoAcl, note: options.onNote });
      return encodeOutput(sink, { encoding, spellings, compressor }).catch(async (error: unknown) => {
        await sink.abort();
        throw error;
      });
    };
    const spill = spillFor(options.blockSize);
    try {
      const request = {
        format: to,
        chosenBy: binder.chosenBy,
        keepsFolders: separate,
        name: options.output,
        plan,
        options: formatOptions,
        first: reader,
        joined: separate ? [] : [...binder.scanned.values()],
        positions: first.positions,
        inferredColumns,
        spill,
        note: (message: string) => options.onNote?.(message),
      };
      return new Output(
        format,
        format.writer(request),
        spill,
        openSink,
        adopt,
        replacesInput ? input.name : undefined,
      );
    } catch (error) {
      throw withLocation(error, input.name);
    }
  }

  get writeSpec(): WriteSpec {
    return this.writer.writeSpec;
  }

  /** Opens the sink now, so that an unwritable place is found before any work is done. */
  async open(): Promise<void> {
    await this.send([]);
  }

  begin(partition: Partition): Promise<void> {
    this.adopt(partition);
    return this.send(this.writer.begin(partition.reader));
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.send(this.writer.frame(bytes));
  }

  end({ reader }: Partition): Promise<void> {
    return this.send(this.writer.end(reader));
  }

  /** Writes the last bytes and closes the sink. A file does not take its place until `commit`. */
  seal(): Promise<void> {
    return (this.sealing ??= this.send(this.writer.finish())
      .finally(() => this.spill.close())
      .then(async () => (await this.sink)?.commit()));
  }

  async commit(): Promise<void> {
    await this.seal();
    await this.publish?.();
  }

  async abort(): Promise<void> {
    this.abandoned = true;
    this.spill.close();
    await this.sink?.then(
      (sink) => sink.abort(),
      () => undefined,
    );
  }

  private async send(parts: Iterable<Uint8Array>): Promise<void> {
    if (this.abandoned) throw new Error("The output has been given up.");
    const sink = await (this.sink ??= this.openSink((publish) => (this.publish = publish)));
    for (const part of parts) if (part.length > 0) await sink.write(part);
  }
}

/**
 * What an output is wrapped in. Parquet compresses its own pages, and `t.parquet.gz` is what pandas' users call
 * a file with gzip inside. Readers refuse a wrapped one, so that name wraps only what came wrapped.
 */
function compressorOf(
  file: string | undefined,
  { content, to }: Partition,
  separate: boolean,
): Compressor | undefined {
  const name = describeName(file ?? "");
  if (!isBinary(to)) return name.compressor ?? (separate ? content.compressor : undefined);
  const cameWrapped = content.compressor && content.format === to;
  return cameWrapped || (!separate && name.format !== to) ? name.compressor : undefined;
}
