import type { FittedFills } from "../../fills/fitted/fitted-fills.js";
import type { Learner } from "../../fills/fitted/learner.js";
import type { Lookups } from "../../fills/lookup/lookups.js";
import type { FormatName, FormatOptions, ReadSpec, WriterRequest } from "../../formats/format.js";
import { FORMATS } from "../../formats/registry.js";
import { describeName } from "../../io/names.js";
import type { Input } from "../../io/read/inputs.js";
import type { Statement } from "../../language/syntax.js";
import { hasOperator, hasSelect, needsKeys } from "../../language/walk.js";
import type { AnalyzeOptions } from "../../plan/logical/analyze.js";
import type { ColumnChoices } from "../../plan/logical/column-choices.js";
import { checkListedColumns } from "../../plan/logical/listed-columns.js";
import { wantedColumns } from "../../plan/logical/names.js";
import type { Layout } from "../../plan/logical/plan.js";
import { type Field, UNTYPED } from "../../types/data-type.js";
import type { Job } from "../job.js";
import { type JobOptions, refuseOption } from "../options.js";
import { checkCompression, checkOmitNulls } from "../options/check.js";
import { formatOptionsOf } from "../options/format-options.js";
import { checkProgram, NO_COLUMNS, parseSources } from "../program.js";
import { withFunctions } from "../udf.js";
import { type Binding, Bindings } from "./bindings.js";
import { inOwnOrder, matchColumns, positionsOf, unionColumns } from "./columns.js";
import { findKeys, type KeyPool } from "./key-pass.js";
import { type OpenedInput, withLocation } from "./open.js";
import { InputOpener } from "./opener.js";
import { UnitCheck } from "./units.js";

/** An open input, and how the program meets it. */
export interface Partition extends OpenedInput, Binding {
  readonly to: FormatName;
  readonly patched: boolean;
  readonly positions: readonly number[];
  /** Whether its plan writes the columns in the order in which it has them, rather than in the first input's. */
  readonly keepsOwnOrder: boolean;
}

const familyOf = (format: FormatName): string => FORMATS[format].family;

/** Opens a job's inputs, and plans the program for their columns. */
export class Binder {
  readonly formatOptions: FormatOptions;
  /** Whether each input has an output of its own. */
  readonly separate: boolean;
  readonly hasFills: boolean;
  /** The first input that is not empty; or else the last input. It is closed once it has been taken and read. */
  firstPartition!: Partition;
  /** Where the keys of JSON records are looked for. */
  pool?: KeyPool;
  /** The different ways in which the inputs with a schema are read, if they have been scanned. */
  readonly scanned = new Map<string, ReadSpec>();
  /** What `numeric(…)` and the other tests of columns choose. It must be known before `start`. */
  choices?: ColumnChoices;
  /** What `--infer-types` found. It too must be known before `start`. */
  inferredTypes?: readonly Field[];
  /** For a run that uses fills, and for one that saves them. */
  fitted?: FittedFills;
  learner?: Learner;
  /** The tables that the program fills from. They must be loaded before `start`. */
  lookups?: Lookups;
  private readonly selects: boolean;
  private readonly needsKeys: boolean;
  private readonly opener: InputOpener;
  private readonly units: UnitCheck;
  private readonly bindings: Bindings;
  /** The layout to which every input is matched, unless each is planned by itself. */
  private shared?: Layout;
  /** The keys of each input, once two binders read them. */
  private foundKeys?: Map<Input, readonly string[]>;

  private constructor(
    readonly job: Job,
    readonly statements: readonly Statement[],
    /** With the functions of their modules. */
    readonly options: JobOptions,
    private readonly analyzeOptions: AnalyzeOptions,
    opener?: InputOpener,
  ) {
    this.formatOptions = formatOptionsOf(options);
    this.separate = options.outDir !== undefined || options.inPlace === true;
    this.hasFills = statements.some(hasOperator);
    this.selects = hasSelect(statements);
    this.needsKeys = needsKeys(statements);
    this.bindings = new Bindings(statements, options, job.inputs.length > 1);
    this.units = new UnitCheck(this.separate);
    this.opener =
      opener ?? new InputOpener(job.inputs, this.formatOptions, wantedColumns(statements), options.onNote);
  }

  /** `analyzeOptions` can ask for more than the output needs. The caller must `close`, even if `start` fails. */
  static async create(job: Job, analyzeOptions: AnalyzeOptions): Promise<Binder> {
    const statements = parseSources(job.program);
    const options = await withFunctions(job.options);
    checkProgram(statements, options);
    const isFitted = options.useFills !== undefined || options.fills !== undefined;
    const binder = new Binder(job, statements, options, { ...analyzeOptions, fitted: isFitted });
    if (isFitted)
      Object.assign(binder, await (await import("../fills-file.js")).loadFills(statements, options));
    if (options.saveFills !== undefined)
      binder.learner = new (await import("../../fills/fitted/learner.js")).Learner();
    return binder;
  }

  /** A binder that reads all the same inputs as one table, and runs no statement. Closing this one closes it. */
  withoutProgram(): Binder {
    const options: JobOptions = {
      ...this.options,
      ...{ to: "csv", outDir: undefined, inPlace: false, compression: undefined, omitNulls: false },
      union: this.options.union || this.separate,
    };
    const job = { ...this.job, program: [], onSample: undefined };
    const binder = new Binder(job, [], options, { readAll: true }, this.opener);
    binder.pool = this.pool;
    binder.foundKeys = this.foundKeys ??= new Map();
    return binder;
  }

  get chosenBy(): WriterRequest["chosenBy"] {
    return this.options.to ? "flag" : describeName(this.options.output ?? "").format ? "extension" : "input";
  }

  /** Finds the first partition, and the columns that all inputs share. Up to `concurrency` inputs are opened at once. */
  async start(concurrency = 1): Promise<void> {
    const { inputs } = this.job;
    for (const input of inputs.slice(0, concurrency)) this.opener.openAhead(input);
    let first = await this.opener.take(inputs[0]);
    for (const input of inputs.slice(1)) {
      if (first.reader.layout) break;
      await first.input.makeReplayable();
      await first.close();
      first = await this.opener.take(input);
    }
    const { input, reader } = first;
    if (reader.layout?.kind !== "table") checkListedColumns(this.statements, this.options);
    const to = this.outputFormat(first);
    this.opener.putBack(first);
    if (!this.separate || this.hasFills || this.options.union || FORMATS[to].hasSchema) {
      // A column that is wholly null in one Parquet part has no type there, and takes it from another.
      const columns =
        reader.layout?.kind === "table" && inputs.length > 1 ? reader.layout.columns : undefined;
      // A column is required in the output only if it is so in every input.
      const joinsSchemas = !this.separate && FORMATS[to].hasSchema && FORMATS[first.content.format].hasSchema;
      const needsScan =
        (columns &&
          (this.options.union || joinsSchemas || columns.some(({ type }) => type.kind === "void"))) ||
        this.needsKeyPass(first);
      this.shared = needsScan ? await this.scan(inputs, first) : this.ownLayout(first);
    }
    this.firstPartition = await this.open(input);
    this.opener.putBack(this.firstPartition);
  }

  /** Opens an input from its start. To do so twice, call `makeReplayable` first. */
  async open(input: Input): Promise<Partition> {
    let opened = await this.opener.take(input);
    let layout = this.shared ?? this.ownLayout(opened);
    if (this.shared && this.firstPartition) this.checkFormat(opened, this.firstPartition);
    if (!this.shared && this.needsKeyPass(opened)) {
      this.opener.putBack(opened);
      layout = await this.scan([input], opened);
      opened = await this.opener.take(input);
    }
    // An empty input has no say in how the output is made.
    const model = this.shared && this.firstPartition && !opened.reader.layout ? this.firstPartition : opened;
    const to = this.outputFormat(model);
    checkCompression(this.options, to);
    // The format of an empty input may be only a default.
    if (model.reader.layout || this.chosenBy !== "input") checkOmitNulls(this.options, to);
    const patched =
      familyOf(to) === familyOf(model.content.format) &&
      (layout.kind === "open" || model.reader.layout?.kind !== "open") &&
      model.format.patches(model.reader.readSpec, this.formatOptions);
    const binding = this.bind(layout, patched, input);
    if (!opened.reader.layout) this.opener.note(`${input.name} is empty.`);
    const positions = this.positions(opened, binding);
    if (!this.separate || this.hasFills) this.units.check(opened, binding.plan, positions);
    const keepsOwnOrder = this.separate && this.hasFills && patched && !this.options.union && !this.selects;
    const plan = keepsOwnOrder ? inOwnOrder(binding.plan, positions) : binding.plan;
    return { ...opened, ...binding, plan, to, patched, positions, keepsOwnOrder };
  }

  /** Tells the user something of the inputs, once however many passes there are. */
  note(message: string): void {
    this.opener.note(message);
  }

  close(): Promise<void> {
    return this.opener.close();
  }

  outputFormat({ content }: OpenedInput): FormatName {
    return (
      this.options.to ??
      describeName(this.options.output ?? "").format ??
      (this.separate ? content.format : (this.firstPartition?.to ?? content.format))
    );
  }

  /** Whether open records are written with keys of their own, rather than as a table. */
  private staysOpen(opened: OpenedInput): boolean {
    return FORMATS[this.outputFormat(opened)].hasOpenRecords && !this.selects;
  }

  needsKeyPass(opened: OpenedInput): boolean {
    return (
      opened.reader.layout?.kind === "open" && (this.needsKeys || !(this.staysOpen(opened) || this.selects))
    );
  }

  /** The layout of an input that is not scanned. */
  private ownLayout({ reader: { layout = NO_COLUMNS } }: OpenedInput): Layout {
    return layout.kind === "open" && this.selects ? NO_COLUMNS : layout;
  }

  private checkFormat({ input, content, reader }: OpenedInput, first: OpenedInput): void {
    if (!reader.layout || familyOf(content.format) === familyOf(first.content.format)) return;
    refuseOption(
      `${input.name} is ${content.format}, and ${first.input.name} is ${first.content.format}.`,
      "Inputs that make one table must have one format. Convert one first, with --to.",
    );
  }

  /** The columns of all these inputs: from their headers, or from every key of every record. */
  private async scan(inputs: readonly Input[], first: OpenedInput): Promise<Layout> {
    const isOpen = first.reader.layout?.kind === "open";
    let columns: readonly Field[] = [];
    for (const input of inputs) {
      await input.makeReplayable();
      const opened = await this.opener.take(input);
      this.checkFormat(opened, first);
      const { layout, readSpec } = opened.reader;
      if (layout && FORMATS[readSpec.format].hasSchema) this.scanned.set(JSON.stringify(readSpec), readSpec);
      const own = await this.columnsOf(opened);
      const united = unionColumns(columns, own, !isOpen, input.name);
      columns =
        isOpen || this.options.union || columns.length === 0 ? united : united.slice(0, columns.length);
      await opened.close();
    }
    if (isOpen && this.staysOpen(first)) return { kind: "open", keys: columns.map(({ name }) => name) };
    return { kind: "table", columns, names: isOpen ? "keys" : "headings" };
  }

  private async columnsOf(opened: OpenedInput): Promise<readonly Field[]> {
    const { reader, input } = opened;
    if (reader.layout?.kind !== "open") return reader.layout?.columns ?? [];
    const keys =
      this.foundKeys?.get(input) ??
      (await findKeys(opened, this.formatOptions, this.pool).catch((error: unknown) => {
        throw withLocation(error, input.name);
      }));
    this.foundKeys?.set(input, keys);
    return keys.map((name) => ({ name, type: UNTYPED }));
  }

  private bind(layout: Layout, patched: boolean, input: Input): Binding {
    const analyzeOptions = {
      ...this.analyzeOptions,
      readAll: this.analyzeOptions.readAll || !patched,
      tables: this.lookups?.schemas,
      findsEveryToken: this.options.omitNulls,
      choices: this.choices,
      inferredTypes: this.inferredTypes,
    };
    return this.bindings.get(layout, analyzeOptions, { file: input.name, patched });
  }

  private positions({ reader, input }: OpenedInput, { layout, plan }: Binding): number[] {
    if (layout.kind === "open" || reader.layout?.kind !== "table")
      return positionsOf(plan.inputs, layout.kind === "table" ? layout.columns : plan.inputs, false);
    return matchColumns(layout.columns, reader.layout.columns, this.options.union ?? false, input.name);
  }
}
