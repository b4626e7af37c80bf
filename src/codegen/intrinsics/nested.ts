import { Typed } from "../../types/untyped/untyped.js";
import { type Code, js } from "../code.js";
import { constantAt, type Finished, type Intrinsic, type Intrinsics } from "./intrinsic.js";

/** Only a JSON source has these, since elsewhere a part of a cell is not spelled as a cell. */
const inJson =
  (intrinsic: Intrinsic): Intrinsic =>
  (args, site) =>
    site.spans.kernel && "readMember" in site.spans.kernel ? intrinsic(args, site) : undefined;

/** The kernel gives -1 for null. */
const orNull = (code: Code): Finished => ({
  code,
  finish: (handle) => js`(${handle} < 0 ? null : ${handle})`,
});

/** Takes a member by its name, or an element by an index that counts from `firstIndex`. */
const extracting = (firstIndex: number): Intrinsic =>
  inJson(([value, name], site) => {
    const { kernel, call } = site;
    if (call.args[1].type.kind === "string") return orNull(js`${kernel.readMember}(${value}, ${name})`);
    const key = constantAt(site, 1);
    if (!(key instanceof Typed) || key.type.kind !== "int") return undefined;
    const index = (key.value as number) - firstIndex;
    return index < 0 ? undefined : orNull(js`${kernel.readElement}(${value}, ${index})`);
  });

export const NESTED: Intrinsics = {
  ".": extracting(0),
  "[]": extracting(0),
  element_at: extracting(1),
  try_element_at: extracting(1),
  size: inJson(([array], { kernel }) => js`${kernel.countElements}(${array} ?? 0)`),
  with_field: inJson(
    ([object, name, value], { kernel }) => js`${kernel.withMember}(${object} ?? 0, ${name}, ${value} ?? 0)`,
  ),
};
