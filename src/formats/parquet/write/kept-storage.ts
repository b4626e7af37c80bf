import { NullfixError } from "../../../core/errors.js";
import { type CompleteStep, insertedColumns } from "../../../fills/complete/complete-step.js";
import type { NestedStep, OutputColumn, Plan } from "../../../plan/logical/plan.js";
import { type DataType, isComplex, isFloating, sameType } from "../../../types/data-type.js";
import { columnReader } from "../../../types/untyped/declared.js";
import type { Untyped } from "../../../types/untyped/untyped.js";
import { logicalTypeOf, sameLeafType } from "../footer/field-tree.js";
import type { SchemaTree } from "../footer/schema-tree.js";
import { holdsNanos } from "../read/nanoseconds.js";
import { hasTokens } from "../read/tokens.js";
import { type LeafStorage, type StorageType, typeOf } from "../storage-type.js";
import { editedTree } from "./nested-tree.js";
import { defaultStorage } from "./storage.js";
import { toStored } from "./records/to-stored.js";
import { type FieldPath, ValueFlow, type ValueOrigin } from "./value-flow.js";

const isUnsigned = ({ leaf }: LeafStorage): boolean => leaf.form.startsWith("uint");

/** Whether some value of the leaf's type does not fit it. A timestamp must not lose nanoseconds that a fill has moved. */
function isNarrow({ leaf, element }: LeafStorage): boolean {
  const annotation = logicalTypeOf(element)?.type;
  if (annotation === "JSON" || annotation === "BSON") return true;
  if (leaf.form === "same") return element.type === "FIXED_LEN_BYTE_ARRAY";
  return leaf.form !== "text" && leaf.form !== "decimal" && !holdsNanos(leaf);
}

/** The leaves that lie at a path. Both a map's keys and its values lie among its items. */
function leavesAt(storage: StorageType, path: FieldPath): StorageType[] {
  if (path.length === 0) return [storage];
  const [name, ...rest] = path;
  if (storage.kind === "struct")
    return storage.fields.flatMap((field) =>
      field.name.toLowerCase() === name ? leavesAt(field.storage, rest) : [],
    );
  if (storage.kind === "array") return leavesAt(storage.element, rest);
  return storage.kind === "map"
    ? leavesAt(rest[0] === "key" ? storage.key : storage.value, rest.slice(1))
    : [];
}

/** Tells how much of an input's storage the columns that a program writes can keep. */
export class KeptStorage {
  private readonly flow: ValueFlow;
  /** For each column that is written, whether it can be null after the last time. */
  private readonly nullable = new Map<string, boolean>();
  /** The slots of the output that are null in some inserted record, until a later statement writes them. */
  private readonly blank = new Set<number>();

  /** `storageOf` gives the storage of one of the plan's inputs, if all its values are known to fit that. */
  constructor(
    private readonly plan: Plan,
    private readonly storageOf: (input: number) => StorageType | undefined,
  ) {
    this.flow = new ValueFlow(plan);
    for (const { writes, steps } of plan.statements) {
      for (const step of steps) if (step.kind === "complete") this.insert(step);
      for (const { name, nullable } of writes) this.nullable.set(name, nullable);
    }
  }

  /** The old storage, with the usual one for each part whose type has changed, or whose values may not fit. */
  storageFor({ slot }: OutputColumn, old: StorageType, type: DataType): StorageType {
    const visit = (storage: StorageType, type: DataType, path: FieldPath): StorageType => {
      if (storage.kind === "leaf" && !isComplex(type)) {
        const fits = (): boolean =>
          this.flow.originsOf(slot, path).every((origin) => this.fits(origin, storage));
        const isKept = sameType(typeOf(storage), type) && (!isNarrow(storage) || fits());
        return isKept ? storage : { ...defaultStorage(type), fieldId: storage.fieldId };
      }
      const items = [...path, undefined];
      if (storage.kind === "array" && type.kind === "array")
        return { ...storage, element: visit(storage.element, type.element, items) };
      if (storage.kind === "map" && type.kind === "map") {
        const key = visit(storage.key, type.key, [...items, "key"]);
        return { ...storage, key, value: visit(storage.value, type.value, [...items, "value"]) };
      }
      if (storage.kind === "struct" && type.kind === "struct") {
        const olds = new Map(storage.fields.map((field) => [field.name, field.storage]));
        const fields = type.fields.map(({ name, type }) => {
          const old = olds.get(name);
          return {
            name,
            storage: old ? visit(old, type, [...path, name.toLowerCase()]) : defaultStorage(type),
          };
        });
        return { ...storage, fields };
      }
      return { ...defaultStorage(type), fieldId: storage.fieldId };
    };
    return visit(old, type, []);
  }

  /** Whether a column that had no null can have none afterwards. */
  staysRequired(output: OutputColumn): boolean {
    const { name, input, written, type } = output;
    if (this.nullable.get(name) === false) return true;
    if (this.blank.has(output.slot) || hasTokens(this.plan.inputs[input], this.plan.settings)) return false;
    // A fill replaces NaN with its value, even if that is null.
    return (
      written === "never" ||
      (written === "filled" && !(isFloating(type) && this.flow.isAssigned(output.slot)))
    );
  }

  /** Whether a nested column's lists and structs are all the input's own, so that what was required in them still is. */
  keepsNesting({ slot, input, written }: OutputColumn): boolean {
    const isOwn = (origin: ValueOrigin): boolean => origin.kind === "input" && origin.input === input;
    if (this.flow.hasNestedWrites(slot) && !this.flow.isAssigned(slot)) return true;
    return written === "filled" && this.flow.originsOf(slot, [undefined]).every(isOwn);
  }

  /** The input's layout of a column, with what its nested steps change in it. */
  treeFor({ slot }: OutputColumn, old: SchemaTree, storage: StorageType): SchemaTree {
    if (!this.flow.hasNestedWrites(slot)) return old;
    const mayGiveNull = ({ step, partType }: NestedStep): boolean =>
      step.kind === "assign" && (isComplex(partType) || (!step.onlyFills && step.value.nullable));
    return editedTree(old, storage, (path) => this.flow.writesAt(slot, path).some(mayGiveNull));
  }

  /** For a column that keeps its nesting: whether a statement fills a field of it. */
  fillsFields({ slot, written }: OutputColumn): boolean {
    return written !== "never" && this.flow.isAssigned(slot);
  }

  private insert(step: CompleteStep): void {
    const held = insertedColumns(step).map(({ slot }) => slot);
    this.nullable.clear();
    for (const { slot } of this.plan.outputs) if (!held.includes(slot)) this.blank.add(slot);
  }

  private fits(origin: ValueOrigin, storage: LeafStorage): boolean {
    switch (origin.kind) {
      case "input": {
        const own = this.storageOf(origin.input);
        const leaves = own ? leavesAt(own, origin.path) : [];
        return (
          leaves.length > 0 &&
          leaves.every((leaf) => leaf.kind === "leaf" && sameLeafType(leaf.element, storage.element))
        );
      }
      case "constant":
        return origin.value === null || this.takes(storage, origin.value);
      case "between":
        return isUnsigned(storage);
      case "computed":
        return false;
    }
  }

  private takes(storage: LeafStorage, constant: Untyped): boolean {
    const { settings } = this.plan;
    const { type } = storage.leaf;
    const annotation = logicalTypeOf(storage.element)?.type;
    try {
      const value = columnReader(type, settings)(constant);
      if (annotation === "JSON") JSON.parse(value as string);
      toStored(storage, type, settings)(value);
      return annotation !== "BSON";
    } catch (error) {
      if (error instanceof NullfixError || error instanceof SyntaxError) return false;
      throw error;
    }
  }
}
