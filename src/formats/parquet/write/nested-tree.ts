// The schema of a column whose nested parts a program changes. All else in it stays as the input has it.
import { isItem, logicalTypeOf, sameLeafType } from "../footer/field-tree.js";
import type { SchemaTree } from "../footer/schema-tree.js";
import type { StorageType } from "../storage-type.js";
import { defaultTree, groupOf } from "./storage.js";
import type { FieldPath } from "./value-flow.js";

/** `mayGainNulls` says whether the part at a path can be null afterwards, or hold nulls, though it had none. */
export function editedTree(
  column: SchemaTree,
  columnStorage: StorageType,
  mayGainNulls: (path: FieldPath) => boolean,
): SchemaTree {
  function field(tree: SchemaTree, storage: StorageType, path: FieldPath): SchemaTree {
    const { name, repetition_type: repetition } = tree.element;
    if (mayGainNulls(path)) {
      const kept = storage.kind === "leaf" && content(tree, storage, path);
      return kept
        ? { ...kept, element: { ...kept.element, repetition_type: "OPTIONAL" } }
        : defaultTree(name, storage);
    }
    const edited = repetition === "REPEATED" ? bareItem(tree, storage, path) : content(tree, storage, path);
    return edited ?? defaultTree(name, storage);
  }

  /** In a list of an older form the item is itself repeated, and so cannot be null. */
  function bareItem(item: SchemaTree, list: StorageType, path: FieldPath): SchemaTree | undefined {
    const items = [...path, undefined];
    return list.kind === "array" && !mayGainNulls(items) ? content(item, list.element, items) : undefined;
  }

  /** Undefined if the input's layout cannot serve. */
  function content(tree: SchemaTree, storage: StorageType, path: FieldPath): SchemaTree | undefined {
    const { element, children } = tree;
    if (storage.kind === "leaf")
      return children.length === 0 && sameLeafType(element, storage.element) ? tree : undefined;
    const kind = logicalTypeOf(element)?.type;
    const [entry] = children;
    if (entry === undefined || (kind === undefined) !== (storage.kind === "struct")) return undefined;
    if (storage.kind === "struct") {
      const olds = new Map(children.map((child) => [child.element.name, child]));
      const fields = storage.fields.map(({ name, storage: own }) => {
        const old = olds.get(name);
        return old ? field(old, own, [...path, name.toLowerCase()]) : defaultTree(name, own);
      });
      return groupOf(element, fields);
    }
    let edited: SchemaTree | undefined;
    if (storage.kind === "map") {
      if (kind !== "MAP" || entry.children.length !== 2) return undefined;
      const key = content(entry.children[0], storage.key, [...path, undefined, "key"]);
      edited =
        key &&
        groupOf(entry.element, [key, field(entry.children[1], storage.value, [...path, undefined, "value"])]);
    } else if (kind !== "LIST") return undefined;
    else if (!isItem(entry, element.name))
      edited = groupOf(entry.element, [field(entry.children[0], storage.element, [...path, undefined])]);
    else {
      const item = bareItem(entry, storage, path);
      // A struct that is left with one field would be taken for a wrapper.
      edited = item && isItem(item, element.name) ? item : undefined;
    }
    return edited && groupOf(element, [edited]);
  }

  return field(column, columnStorage, []);
}
