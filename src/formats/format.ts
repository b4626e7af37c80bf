import type { RowBatch } from "../codegen/row-batch.js";
import type { NoteCounts, SinkLoop, SpanSink, SpanSource } from "../codegen/spans/span-parts.js";
import type { NullfixError } from "../core/errors.js";
import type { BlockInfo, CellBatch, ChangeCounts } from "../fills/batch/cell-batch.js";
import type { CellSyntax } from "../fills/batch/cell-syntax.js";
import type { Expansion } from "../fills/batch/expansion.js";
import type { Spill } from "../fills/spill.js";
import type { Layout, Plan } from "../plan/logical/plan.js";
import type { SlotUse } from "../plan/logical/steps.js";
import type { ChunkUse } from "../plan/physical/physical-plan.js";
import type { Field } from "../types/data-type.js";
import type { Block, BlockRequest } from "./block.js";
import type { Feed } from "./feed.js";

export type { Block, BlockInfo, BlockRequest, SlotUse };

export const FORMAT_NAMES = ["csv", "jsonl", "json", "parquet"] as const;

export type FormatName = (typeof FORMAT_NAMES)[number];

export const COMPRESSIONS = ["none", "snappy", "gzip", "zstd", "brotli", "lz4"] as const;

/** A codec for Parquet's pages. */
export type Compression = (typeof COMPRESSIONS)[number];

export const DIALECT_NAMES = ["postgres", "mysql", "whitespace"] as const;

/** A kind of delimited text other than CSV itself. */
export type DialectName = (typeof DIALECT_NAMES)[number];

/** The options that a format takes just as the user gave them. */
export interface FormatFlags {
  /** The text format of PostgreSQL's `COPY` or of MySQL's `INTO OUTFILE`, or columns between runs of spaces. */
  readonly dialect?: DialectName;
  readonly delimiter?: string;
  readonly quote?: string;
  readonly escape?: string;
  readonly comment?: string;
  readonly nullAs?: string;
  /** JSON output leaves out null members, at any depth. The elements of an array stay. */
  readonly omitNulls?: boolean;
  readonly outDelimiter?: string;
  /** The codec of Parquet's pages. Unless it is given, the input's; or else Snappy. */
  readonly compression?: Compression;
  readonly escapeFormulas?: boolean;
}

/** All the options for reading and writing, with those that are parsed or have a default. Plain data, so it can cross threads. */
export interface FormatOptions extends FormatFlags {
  readonly header: boolean;
  /** The names of the input's columns. A CSV input then has no header, whatever `header` says of the output. */
  readonly columns?: readonly string[];
  /** The path to the array of records inside a JSON document, as keys and indexes. */
  readonly records?: readonly (string | number)[];
  /** The null tokens that JSON may hold as bare words. */
  readonly bareNulls?: readonly string[];
  readonly skip: number;
  readonly skipAfterHeader: number;
  readonly footer: number;
  /** Those of `--null`. The plan has each column's own. */
  readonly nullTokens: readonly string[];
  readonly maxRecordSize: number;
  readonly decimalComma: boolean;
  readonly engine: "auto" | "interpreted" | "reference";
}

/** An input, as a format sees it. */
export interface Opening {
  readonly name: string;
  readonly format: FormatName;
  /** Its bytes, unzipped and in UTF-8, past any byte-order mark. */
  readonly feed: Feed;
  /** The path of a file that holds its bytes, for random access. A pipe is spooled. It lasts until the input has been written. */
  file(): Promise<string>;
  /** The `key=value` folders between the folder that was named and this file, each with all that key's values in the run. */
  readonly folders: readonly (readonly [key: string, value: string, all: readonly string[]])[];
  /** The column names that the program uses, which tell a header from a title. */
  readonly wanted: readonly string[];
  /** Whether nobody hears the notes, so that looking for them is wasted. */
  readonly isQuiet?: boolean;
  /** For what must wait to be written. It too lasts until the input has been written. */
  readonly spill: Spill;
  note(message: string): void;
}

/** What a format's decoder needs to know of one input. Plain data. */
export interface ReadSpec {
  readonly format: FormatName;
}

/** What a format's encoder needs to know of one output. Plain data. */
export interface WriteSpec {
  readonly format: FormatName;
}

/** One input whose head has been read. */
export interface Reader<R extends ReadSpec = ReadSpec> {
  readonly readSpec: R;
  /** Undefined for an empty input, which has neither columns nor records. */
  readonly layout: Layout | undefined;
  /** For each of the layout's columns, what its numbers count, if the format knows more of that than the type. */
  readonly units?: readonly (string | undefined)[];
  /** The line on which the first block starts, counted from 1. */
  readonly firstLine: number;
  /** About how many bytes its first records have each, if blocks are measured in bytes. */
  readonly recordSize?: number;
  /** An error thrown here is placed on the line after the last block. */
  blocks(request: BlockRequest): AsyncIterable<Block>;
  close?(): Promise<void>;
}

/** Everything that turning one input's blocks into output depends on. */
export interface Conversion<R extends ReadSpec = ReadSpec, W extends WriteSpec = WriteSpec> {
  readonly plan: Plan;
  readonly options: FormatOptions;
  readonly readSpec: R;
  readonly writeSpec: W;
  /** For a table, where each of the plan's inputs stands in this input's layout; -1 if it does not. */
  readonly positions: readonly number[];
  /** Whether the output is the input's own bytes, patched. If not, every output column has a slot. */
  readonly patched?: boolean;
}

/** The count of records that have keys of their own, and the prefix under which each key that they had is counted. */
export const KEYED_RECORDS = "records with keys";
export const SAW_KEY = "key ";

/** A block in which a record of nulls stands for each inserted one. It is good until the next is made. */
export interface ExpandedBlock extends Pick<Block, "bytes" | "data"> {
  /** How many lines of the original block come before one of its records. Asked in rising order, it is cheap. */
  lineOf(record: number): number;
}

export type Expander = (block: Block, expansion: Expansion) => ExpandedBlock;

export interface Decoder<O extends BlockInfo = BlockInfo> {
  /** One row for each record, with the slots of `plan.inputs` and `plan.rest` set. A malformed record is a fault. */
  decode(block: Block): RowBatch<O>;
  /** How many lines of the block come before the record. Asked in rising order, it is cheap. */
  lineOf(origin: O, index: number): number;
  /** The record as it was written, without its line end. */
  textOf(origin: O, index: number): string;
}

export interface Encoder {
  /** The slots that it needs. All, unless given. */
  readonly slots?: readonly number[];
  /**
   * Writes the rows that are not null. One that cannot be written is rejected. With `stop`, nothing from
   * the first bad record on is written. The bytes are good until the next call.
   */
  encode(batch: RowBatch<BlockInfo>, stop: boolean): Uint8Array;
}

export interface BadRecord {
  /** Counted from the block's first line, from 0. */
  readonly line: number;
  readonly error: NullfixError;
  readonly text: string;
}

/** As a `ChangeLog` has them, but in the audit's order, with a record's line in place of its index, and the ordinal of an inserted one in place of the rank. */
export interface BlockChanges {
  readonly words: Int32Array;
  readonly texts: Uint8Array;
  readonly columns: readonly string[];
}

/** What became of one block. */
export interface BlockResult {
  /** Good until the next block is processed. */
  readonly bytes: Uint8Array;
  readonly lines: number;
  readonly read: number;
  readonly inserted?: number;
  readonly written: number;
  readonly bad: readonly BadRecord[];
  /** Undefined if none is audited. `audit` is the lines that are later made of them. */
  readonly changes?: BlockChanges;
  readonly audit?: Uint8Array;
  readonly noteCounts: NoteCounts;
  readonly counts?: ChangeCounts;
  /** The places in `Warnings.conditional` of those that its records raised. */
  readonly raised: readonly number[];
}

/** Joins encoded blocks into one output: it adds the header, what stands between inputs, and the end. */
export interface Writer<W extends WriteSpec = WriteSpec> {
  readonly writeSpec: W;
  /** Called before the first block of each input. */
  begin(reader: Reader): Iterable<Uint8Array>;
  /** Here and in `finish`, each piece is good until the next is asked for. */
  frame(bytes: Uint8Array): Iterable<Uint8Array>;
  /** Called after the last block of each input. */
  end(reader: Reader): readonly Uint8Array[];
  finish(): Iterable<Uint8Array>;
}

export interface WriterRequest {
  readonly format: FormatName;
  /** What chose the format: `--to`, the name given to `-o`, or else the input. */
  readonly chosenBy: "flag" | "extension" | "input";
  /** Whether the output lies in the input's `key=value` folders, so that the file can leave those columns out. */
  readonly keepsFolders: boolean;
  /** The name given to `-o`. */
  readonly name?: string;
  readonly plan: Plan;
  readonly options: FormatOptions;
  /** The first input of this output, unless all are empty. */
  readonly first: Reader | undefined;
  /** If several inputs with a schema make this output, how they are read. Equal ones are listed once. */
  readonly joined: readonly ReadSpec[];
  /** As in `Conversion`, for `first`. */
  readonly positions: readonly number[];
  /** The columns that `Format.inferSchema` settled on, if it was run. */
  readonly inferredColumns?: readonly Field[];
  /** For what must wait to be written, and is too much for memory. */
  readonly spill: Spill;
  note(message: string): void;
}

/** Finds the types of some output columns from their every value, before anything is written. */
export interface SchemaInference {
  readonly slots: readonly number[];
  /** Those of them that it wants parsed: as numbers, and as points on an axis. */
  readonly numbers?: readonly number[];
  readonly axes?: readonly number[];
  /** Takes a batch's values of the column whose slot is at this index. They are at `place` among each record's cells. */
  observe(index: number, batch: CellBatch, place: number): void;
  /** Whether no further value can change any type. */
  isCertain(): boolean;
  columns(): readonly Field[];
}

/** Gives the keys of a block's well-formed records in order of first appearance, but none that it gave before. */
export type KeyFinder = (block: Uint8Array) => string[];

export interface SpanAccess {
  /** Why this input cannot be read as spans, if it cannot. */
  obstacle(conversion: Omit<Conversion, "writeSpec">): string | undefined;
  source(conversion: Omit<Conversion, "writeSpec">): SpanSource;
  syntax(conversion: Omit<Conversion, "writeSpec">): CellSyntax;
}

export const NO_KERNEL = "this Node has no WebAssembly with SIMD";

/** How records are read from bytes and written to them. JSON Lines and JSON arrays are one format. */
export interface Format {
  /**
   * Whether it stores row groups, a column at a time. Its blocks are then large, and each loop has a source of its own,
   * which reads only the columns that the loop needs.
   */
  readonly isColumnar: boolean;
  open(opening: Opening, options: FormatOptions): Promise<Reader>;
  /** For open records bound for a table. It gives up once it has found more than `limit` keys. */
  keyFinder?(readSpec: ReadSpec, limit: number): KeyFinder;
  /** Without `use`, every slot is needed. */
  decoder(conversion: Omit<Conversion, "writeSpec">, use?: SlotUse): Decoder;
  /** For `complete`: loops read what it gives as they would any block. */
  expander(conversion: Omit<Conversion, "writeSpec">): Expander;
  /** For a format that must know its columns' types first. Undefined when the plan tells them all. */
  inferSchema?(plan: Plan, readSpec: ReadSpec): SchemaInference | undefined;
  writer(request: WriterRequest): Writer;
  /**
   * Whether the encoder patches the input's own bytes, so that untouched columns need no slots.
   * It is asked only when the input is of this format too.
   */
  patches(readSpec: ReadSpec, options: FormatOptions): boolean;
  /** Whether it then spells nothing anew but changed cells, as far as the options tell. Its `patch` sink has the last word. */
  copiesInput?(conversion: Omit<Conversion, "writeSpec">, to: FormatName): boolean;
  /** For a columnar format: which chunks are copied, if the input is of this format too. */
  chunkUse?(conversion: Omit<Conversion, "writeSpec">): ChunkUse | undefined;
  encoder(conversion: Conversion): Encoder;
  /** How many bytes a table's column adds to each record, beyond its value. One unless given. */
  overheadOf?(name: string): number;
  /** How its records are read as spans; or else why they cannot be. */
  readonly spans: SpanAccess | string;
  /** The sinks that write this format from spans: `patch` for input that it `patches`, and `convert` for any other. */
  readonly spanSinks?: Partial<
    Record<
      "patch" | "convert",
      (conversion: Conversion, source: SpanSource, loop: SinkLoop) => SpanSink<Uint8Array>
    >
  >;
  /** Why those sinks cannot be used here, if they cannot. */
  sinkObstacle?(): string | undefined;
  /** The error that ends the run, if dropping this bad record would drop the rest of the input with it. */
  cannotSkip?(bad: Pick<BadRecord, "error" | "text">, readSpec: ReadSpec): NullfixError | undefined;
  /** The notes that a run's counts call for. */
  notes(noteCounts: NoteCounts, plan: Plan): string[];
}
