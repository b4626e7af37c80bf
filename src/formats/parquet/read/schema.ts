import { isItem } from "../footer/field-tree.js";
import { type ColumnDescriptor, columnDescriptors, type SchemaTree } from "../footer/schema-tree.js";
import { annotationOf, leafOf } from "../leaves.js";
import type { StorageType } from "../storage-type.js";

/** How a value is put together from the definition and repetition levels of its leaves. */
export type Assembly =
  /** `index` counts the column's own leaves. */
  | { readonly kind: "leaf"; readonly index: number }
  /** Null when the definition level is below `level`. */
  | { readonly kind: "optional"; readonly level: number; readonly inner: Assembly }
  /** Empty when the definition level is below `level`. Goes on while the repetition level is `depth`. */
  | { readonly kind: "repeated"; readonly level: number; readonly depth: number; readonly inner: Assembly }
  | { readonly kind: "group"; readonly parts: readonly Assembly[] }
  /** A part whose leaves are neither read nor written. Its value is null. */
  | { readonly kind: "skipped" };

interface SchemaNode {
  readonly storage: StorageType;
  readonly assembly: Assembly;
}

/** A top-level column. One whose type is not supported has that type's name instead of its storage. */
export type FileColumn = KnownColumn | (ColumnPlace & { readonly refused: string });
export type KnownColumn = ColumnPlace & SchemaNode & { readonly refused?: undefined };

interface ColumnPlace {
  readonly name: string;
  readonly tree: SchemaTree;
  /** Its leaves, and where the first stands among a row group's chunks. */
  readonly leaves: readonly ColumnDescriptor[];
  readonly firstLeaf: number;
}

class UnsupportedType extends Error {}

export function readSchema(root: SchemaTree): FileColumn[] {
  let leafCount = 0;
  return root.children.map((tree) => {
    const leaves = columnDescriptors({ ...root, children: [tree] });
    const place = { name: tree.element.name, tree, leaves, firstLeaf: leafCount };
    leafCount += leaves.length;
    try {
      return { ...place, ...field(tree, { level: 0, depth: 0, counter: { leaves: 0 } }) };
    } catch (error) {
      if (!(error instanceof UnsupportedType)) throw error;
      return { ...place, refused: error.message };
    }
  });
}

/** The column with the numbers and bytes that are stored for its types, which is how it is shown to a person. */
export function asStored(column: FileColumn): FileColumn {
  const bare = ({ element, children }: SchemaTree): SchemaTree => {
    const isKnown =
      children.length === 0 ? typeof leafOf(element) !== "string" : /^(LIST|MAP)/.test(annotationOf(element));
    const own = isKnown ? element : { ...element, logical_type: undefined, converted_type: undefined };
    return { element: own, children: children.map(bare) };
  };
  if (column.refused === undefined) return column;
  const [own] = readSchema({ element: { name: "" }, children: [bare(column.tree)] });
  return { ...own, firstLeaf: column.firstLeaf };
}

interface Levels {
  readonly level: number;
  readonly depth: number;
  readonly counter: { leaves: number };
}

function field(tree: SchemaTree, place: Levels): SchemaNode {
  const { repetition_type: repetition, field_id: fieldId } = tree.element;
  if (repetition === "REPEATED") return list(place, (inside) => content(tree, inside));
  const level = place.level + (repetition === "REQUIRED" ? 0 : 1);
  const { storage, assembly: inner } = content(tree, { ...place, level });
  return {
    storage: { ...storage, fieldId },
    assembly: repetition === "REQUIRED" ? inner : { kind: "optional", level, inner },
  };
}

function list(place: Levels, item: (inside: Levels) => SchemaNode): SchemaNode {
  const [level, depth] = [place.level + 1, place.depth + 1];
  const { storage, assembly: inner } = item({ ...place, level, depth });
  return {
    storage: { kind: "array", element: storage },
    assembly: { kind: "repeated", level, depth, inner },
  };
}

function content(tree: SchemaTree, place: Levels): SchemaNode {
  const { element, children } = tree;
  if (children.length === 0) {
    const leaf = leafOf(element);
    if (typeof leaf === "string") throw new UnsupportedType(leaf);
    return {
      storage: { kind: "leaf", leaf, element },
      assembly: { kind: "leaf", index: place.counter.leaves++ },
    };
  }
  const annotation = annotationOf(element);
  if (annotation === "") return struct(tree, place);
  const [entry] = children;
  if (children.length > 1 || entry.element.repetition_type !== "REPEATED")
    throw new UnsupportedType(annotation);
  if (annotation === "LIST") {
    return list(place, (inside) =>
      isItem(entry, element.name) ? content(entry, inside) : field(entry.children[0], inside),
    );
  }
  if (annotation !== "MAP" && annotation !== "MAP_KEY_VALUE") throw new UnsupportedType(annotation);
  if (entry.children.length === 1) return list(place, (inside) => field(entry.children[0], inside));
  const { storage, assembly } = list(place, (inside) => struct(entry, inside));
  const pair = storage.kind === "array" && storage.element.kind === "struct" ? storage.element.fields : [];
  if (pair.length !== 2) throw new UnsupportedType("a MAP that does not hold pairs");
  return { storage: { kind: "map", key: pair[0].storage, value: pair[1].storage }, assembly };
}

function struct(tree: SchemaTree, place: Levels): SchemaNode {
  const parts = tree.children.map((child) => ({ name: child.element.name, ...field(child, place) }));
  return {
    storage: { kind: "struct", fields: parts.map(({ name, storage }) => ({ name, storage })) },
    assembly: { kind: "group", parts: parts.map((part) => part.assembly) },
  };
}
