import { ioError } from "../../../core/errors.js";
import { printName } from "../../../core/names.js";
import type { InputColumn, OutputColumn, Plan } from "../../../plan/logical/plan.js";
import type { ChunkUse } from "../../../plan/physical/physical-plan.js";
import { type DataType, isComplex, isUntyped, sameType } from "../../../types/data-type.js";
import type { Compression, Conversion, ReadSpec, WriterRequest, WriteSpec } from "../../format.js";
import { logicalTypeOf, sameLeafType } from "../footer/field-tree.js";
import type { CompressionCodec } from "../footer/file-metadata.js";
import type { Footer } from "../footer/footer.js";
import { dictionaryColumns } from "../footer/properties/index.js";
import type { SchemaElement } from "../footer/schema-element.js";
import {
  type ColumnDescriptor,
  columnDescriptors,
  flattenTree,
  type SchemaTree,
} from "../footer/schema-tree.js";
import { declaredSlots } from "../read/inputs.js";
import { asParquet, type ParquetReader } from "../read/reader.js";
import type { FileColumn } from "../read/schema.js";
import { hasTokens } from "../read/tokens.js";
import { leavesOf, type StorageType, typeOf } from "../storage-type.js";
import { KeptStorage } from "./kept-storage.js";
import { defaultStorage, defaultTree, groupOf } from "./storage.js";

interface ColumnLayout {
  /** Undefined for a type that can only pass through. */
  readonly storage?: StorageType;
  readonly tree: SchemaTree;
}

export interface WrittenColumn extends ColumnLayout {
  readonly name: string;
  readonly output: OutputColumn;
  /** The output's own type or, if it has none, the one that was inferred for it. */
  readonly type: DataType;
  readonly leaves: readonly ColumnDescriptor[];
  readonly firstLeaf: number;
  /** Whether Arrow reads its dictionary pages as categories. */
  readonly isDictionary: boolean;
}

export interface ParquetWriteSpec extends WriteSpec {
  readonly schema: readonly SchemaElement[];
  readonly columns: readonly WrittenColumn[];
  /** For the chunks that no input has a codec for; and for all of them if `forcesCodec`. */
  readonly codec: CompressionCodec;
  readonly forcesCodec: boolean;
  /** The outputs that are left out, since the folders on the way to the file say them. */
  readonly inFolders: readonly OutputColumn[];
}

export type ParquetOutput = Conversion<ReadSpec, ParquetWriteSpec>;

const CODECS: Readonly<Record<Compression, CompressionCodec>> = {
  none: "UNCOMPRESSED",
  snappy: "SNAPPY",
  gzip: "GZIP",
  zstd: "ZSTD",
  brotli: "BROTLI",
  lz4: "LZ4_RAW",
};

/** The output's schema, which is as much the first input's as the program allows. */
export function chooseColumns(request: WriterRequest): ParquetWriteSpec {
  const { plan, first, inferredColumns, keepsFolders, options } = request;
  const source = asParquet(first?.readSpec);
  const footer = source && (first as ParquetReader).footer;
  const dictionaries = footer ? dictionaryColumns(footer.metadata) : undefined;
  const layoutOf = layoutChooser(request);
  const isInFolder = ({ name }: OutputColumn): boolean =>
    keepsFolders && source !== undefined && source.folders.some((folder) => folder.name === name);
  let leafCount = 0;
  const columns = plan.outputs.flatMap((output, index): WrittenColumn | [] => {
    if (isInFolder(output)) return [];
    const { name } = output;
    const type = isUntyped(output.type) ? (inferredColumns?.[index].type ?? output.type) : output.type;
    const layout = layoutOf(output, type);
    const leaves = columnDescriptors({ element: { name: "" }, children: [layout.tree] });
    const firstLeaf = leafCount;
    leafCount += leaves.length;
    return {
      ...layout,
      name,
      output,
      type,
      leaves,
      firstLeaf,
      isDictionary: dictionaries?.has(plan.inputs[output.input]?.name ?? name) ?? false,
    };
  });
  const root = groupOf(
    source?.schema[0] ?? { name: "schema" },
    columns.map(({ tree }) => tree),
  );
  return {
    format: "parquet",
    schema: flattenTree(root),
    columns,
    codec: options.compression ? CODECS[options.compression] : usualCodec(footer),
    forcesCodec: options.compression !== undefined,
    inFolders: plan.outputs.filter(isInFolder),
  };
}

function usualCodec(footer: Footer | undefined): CompressionCodec {
  const writable = [...Object.values(CODECS), "LZ4"];
  const chunks = footer?.metadata.row_groups.at(0)?.columns ?? [];
  return chunks.map((chunk) => chunk.meta_data.codec).find((codec) => writable.includes(codec)) ?? "SNAPPY";
}

function layoutChooser({
  plan,
  first,
  positions,
  joined,
}: WriterRequest): (output: OutputColumn, type: DataType) => ColumnLayout {
  const source = asParquet(first?.readSpec);
  const others = joined.map(
    (readSpec) => new Map(asParquet(readSpec)?.columns.map((column) => [column.name, column])),
  );
  /** A column of the null type says as little as one that is absent. */
  const typed = (column: FileColumn | undefined): FileColumn | undefined =>
    column?.refused === undefined &&
    column?.storage.kind === "leaf" &&
    column.storage.leaf.type.kind === "void"
      ? undefined
      : column;
  const typedColumns = (name: string): (FileColumn | undefined)[] =>
    others.map((columns) => typed(columns.get(name)));
  const columnAt = (input: number): FileColumn | undefined => {
    const own = source?.columns[positions[input]];
    return input < 0 ? undefined : (typed(own) ?? typedColumns(plan.inputs[input].name).find(Boolean) ?? own);
  };
  const treesOf = ({ name }: FileColumn): (SchemaTree | undefined)[] =>
    typedColumns(name).map((column) => column?.tree);
  const kept = new KeptStorage(plan, (input) => {
    const column = columnAt(input);
    if (!column || column.refused !== undefined || isDeclared(plan, plan.inputs[input].slot))
      return undefined;
    return treesOf(column).every((tree) => !tree || hasSameContent(tree, column.tree))
      ? column.storage
      : undefined;
  });

  return (output, type) => {
    const { name, written } = output;
    const column = columnAt(output.input);
    const usual = (storage: StorageType): ColumnLayout => ({ storage, tree: defaultTree(name, storage) });
    if (!column) return usual(defaultStorage(type));
    const { tree } = column;
    const old = column.refused === undefined ? column.storage : undefined;
    const isRefilled = written !== "never" || (old && !sameType(typeOf(old), type));
    if (isDeclared(plan, output.slot) || (isRefilled && !old))
      return usual({ ...defaultStorage(type), fieldId: tree.element.field_id });

    const storage = old && isRefilled ? kept.storageFor(output, old, type) : old;
    const trees = treesOf(column);
    const { repetition_type: repetition } = tree.element;
    const keepsRepetition =
      repetition === "OPTIONAL" ||
      (trees.every((other) => other?.element.repetition_type === repetition) && kept.staysRequired(output));
    const withRepetition = (own: SchemaTree): ColumnLayout => ({
      storage,
      tree: {
        ...own,
        element: { ...own.element, name, repetition_type: keepsRepetition ? repetition : "OPTIONAL" },
      },
    });
    if (!storage) return repetition === "REPEATED" ? { tree } : withRepetition(tree);
    const edited = kept.treeFor(output, tree, storage);
    const keepsTree =
      (keepsRepetition || repetition !== "REPEATED") &&
      trees.every((other) => !other || hasSameContent(other, tree)) &&
      (!isRefilled || (isComplex(type) && kept.keepsNesting(output) && hasLeavesOf(edited, storage)));
    const own = keepsTree && (kept.fillsFields(output) ? withOptionalFields(edited, false) : edited);
    if (own && (repetition !== "REPEATED" || own.element.repetition_type === repetition))
      return withRepetition(own);
    return repetition === "REPEATED" ? usual(storage) : withRepetition(defaultTree(name, storage));
  };
}

/**
 * Filling a field of a null struct makes a struct whose other fields are null. Undefined if one of them is a list
 * of the oldest form, which cannot be null.
 */
function withOptionalFields(tree: SchemaTree, isInNull: boolean): SchemaTree | undefined {
  const { element } = tree;
  const { repetition_type: repetition } = element;
  if (repetition === "REPEATED") return isInNull ? undefined : tree;
  const canBeNull = isInNull || repetition === "OPTIONAL";
  const children = tree.children.map((child) =>
    logicalTypeOf(element) ? child : withOptionalFields(child, canBeNull),
  );
  if (!children.every((child) => child !== undefined)) return undefined;
  return { element: canBeNull ? { ...element, repetition_type: "OPTIONAL" } : element, children };
}

function hasLeavesOf(tree: SchemaTree, storage: StorageType): boolean {
  const elements = flattenTree(tree).filter((element) => element.type && !element.num_children);
  const leaves = leavesOf(storage);
  return (
    leaves.length === elements.length &&
    leaves.every(({ element }, at) => sameLeafType(element, elements[at]))
  );
}

/** Whether two columns store the same values alike, apart from whether they may be null themselves. */
function hasSameContent(a: SchemaTree, b: SchemaTree): boolean {
  const isRepeated = ({ element }: SchemaTree): boolean => element.repetition_type === "REPEATED";
  if (a.children.length !== b.children.length || isRepeated(a) !== isRepeated(b)) return false;
  if (a.children.length === 0) return sameLeafType(a.element, b.element);
  const kindOf = (tree: SchemaTree): string | undefined =>
    isRepeated(tree) ? undefined : logicalTypeOf(tree.element)?.type;
  return kindOf(a) === kindOf(b) && a.children.every((child, at) => hasSameLevels(child, b.children[at]));
}

const hasSameLevels = (a: SchemaTree, b: SchemaTree): boolean =>
  a.element.repetition_type === b.element.repetition_type && hasSameContent(a, b);

/** Refuses a later input's column whose values can be neither read nor stored as the output has them. */
export function checkPassesThrough(own: FileColumn, { tree }: WrittenColumn): void {
  if (hasSameContent(own.tree, tree) && own.tree.element.repetition_type === "REQUIRED") return;
  throw ioError(
    "COLUMN_MISMATCH",
    `${printName(own.name)} holds ${own.refused} here, and is stored in another way in an earlier input.`,
    { hint: "Repair such inputs in separate runs, or drop the column." },
  );
}

const DECLARED = new WeakMap<Plan, Set<number>>();

function isDeclared(plan: Plan, slot: number): boolean {
  if (!DECLARED.has(plan)) DECLARED.set(plan, declaredSlots(plan));
  return DECLARED.get(plan)?.has(slot) ?? false;
}

/**
 * This input's column, if its chunks are as the output column would store the values that are read from them.
 * The program may still write it.
 */
export function copiedFrom(
  { output, tree }: WrittenColumn,
  { plan, readSpec, positions }: Omit<Conversion, "writeSpec">,
): FileColumn | undefined {
  const column = asParquet(readSpec)?.columns[positions[output.input]];
  if (!column || !hasSameLevels(column.tree, tree)) return undefined;
  return changesOnReading(plan, plan.inputs[output.input]) ? undefined : column;
}

/** What becomes of each column's chunks, if this input is the first of its output. */
export function chunkUse(conversion: Omit<Conversion, "writeSpec">): ChunkUse | undefined {
  const { plan, readSpec, positions } = conversion;
  const source = asParquet(readSpec);
  if (!source) return undefined;
  const use: Record<keyof ChunkUse, string[]> = { copied: [], ifUnchanged: [], encoded: [] };
  for (const { name, input, written, type } of plan.outputs) {
    const own = plan.inputs[input];
    const isAlike =
      source.columns[positions[input]] && sameType(own.type, type) && !changesOnReading(plan, own);
    use[!isAlike ? "encoded" : written === "never" ? "copied" : "ifUnchanged"].push(name);
  }
  return use;
}

/** Whether the options change an input's values as it is read. */
export const changesOnReading = (plan: Plan, input: InputColumn): boolean =>
  hasTokens(input, plan.settings) || isDeclared(plan, input.slot);
