import type { SchemaTree } from "hyparquet";
import { annotationOf, leafOf } from "../leaves.js";
import type { Shape } from "../shape.js";

/** How a value is put together from the definition and repetition levels of its leaves. */
export type Assembly =
  | { readonly kind: "leaf"; readonly index: number }
  /** Null when the definition level is below `level`. */
  | { readonly kind: "optional"; readonly level: number; readonly inner: Assembly }
  /** Empty when the definition level is below `level`. Goes on while the repetition level is `depth`. */
  | { readonly kind: "repeated"; readonly level: number; readonly depth: number; readonly inner: Assembly }
  | { readonly kind: "group"; readonly parts: readonly Assembly[] };

interface Part {
  readonly shape: Shape;
  readonly assembly: Assembly;
}

/** A top-level column. One whose type cannot be carried has the name of that type instead of a shape. */
export type FileColumn = { readonly name: string } & (
  (Part & { readonly refused?: undefined }) | { readonly refused: string }
);

export interface FileSchema {
  readonly columns: readonly FileColumn[];
  /** The way from the root to each leaf, in the order of a row group's chunks. */
  readonly paths: readonly SchemaTree[][];
}

class Refusal extends Error {}

export function readSchema(root: SchemaTree): FileSchema {
  const paths: SchemaTree[][] = [];
  const indexes = new Map<SchemaTree, number>();
  const collect = (path: SchemaTree[]): void => {
    const tree = path[path.length - 1];
    if (path.length > 1 && tree.children.length === 0 && tree.element.type) {
      indexes.set(tree, paths.push(path) - 1);
    }
    for (const child of tree.children) collect([...path, child]);
  };
  collect([root]);
  const columns = root.children.map((tree): FileColumn => {
    try {
      return { name: tree.element.name, ...field(tree, { level: 0, depth: 0, indexes }) };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { name: tree.element.name, refused: error.message };
    }
  });
  return { columns, paths };
}

interface Place {
  readonly level: number;
  readonly depth: number;
  readonly indexes: ReadonlyMap<SchemaTree, number>;
}

function field(tree: SchemaTree, place: Place): Part {
  const { repetition_type: repetition, field_id: fieldId } = tree.element;
  if (repetition === "REPEATED") return list(place, (inside) => content(tree, inside));
  const level = place.level + (repetition === "REQUIRED" ? 0 : 1);
  const { shape, assembly: inner } = content(tree, { ...place, level });
  return {
    shape: { ...shape, fieldId },
    assembly: repetition === "REQUIRED" ? inner : { kind: "optional", level, inner },
  };
}

function list(place: Place, item: (inside: Place) => Part): Part {
  const [level, depth] = [place.level + 1, place.depth + 1];
  const { shape, assembly: inner } = item({ ...place, level, depth });
  return { shape: { kind: "array", element: shape }, assembly: { kind: "repeated", level, depth, inner } };
}

function content(tree: SchemaTree, place: Place): Part {
  const { element, children } = tree;
  if (children.length === 0) {
    const leaf = leafOf(element);
    if (typeof leaf === "string") throw new Refusal(leaf);
    return {
      shape: { kind: "leaf", leaf, element },
      assembly: { kind: "leaf", index: place.indexes.get(tree) ?? -1 },
    };
  }
  const annotation = annotationOf(element);
  if (annotation === "") return struct(tree, place);
  const [entry] = children;
  if (children.length > 1 || entry.element.repetition_type !== "REPEATED") throw new Refusal(annotation);
  if (annotation === "LIST") {
    return list(place, (inside) =>
      isItem(entry, element.name) ? content(entry, inside) : field(entry.children[0], inside),
    );
  }
  if (annotation !== "MAP" && annotation !== "MAP_KEY_VALUE") throw new Refusal(annotation);
  if (entry.children.length === 1) return list(place, (inside) => field(entry.children[0], inside));
  const { shape, assembly } = list(place, (inside) => struct(entry, inside));
  const pair = shape.kind === "array" && shape.element.kind === "struct" ? shape.element.fields : [];
  if (pair.length !== 2) throw new Refusal("a MAP that does not hold pairs");
  return { shape: { kind: "map", key: pair[0].shape, value: pair[1].shape }, assembly };
}

/** Older writers repeat the item itself, with no wrapper. These are the format's rules for telling. */
function isItem({ element, children }: SchemaTree, listName: string): boolean {
  if (children.length !== 1 || children[0].element.repetition_type === "REPEATED") return true;
  return element.name === "array" || element.name === `${listName}_tuple`;
}

function struct(tree: SchemaTree, place: Place): Part {
  const parts = tree.children.map((child) => ({ name: child.element.name, ...field(child, place) }));
  return {
    shape: { kind: "struct", fields: parts.map(({ name, shape }) => ({ name, shape })) },
    assembly: { kind: "group", parts: parts.map((part) => part.assembly) },
  };
}
