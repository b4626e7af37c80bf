// The types of records whose nested parts a statement changes.

type Split<Text extends string> = Text extends `${infer Name}.${infer Rest}`
  ? [...Split<Name>, ...Split<Rest>]
  : Text extends `${infer Array}[*]`
    ? [...Split<Array>, "[*]"]
    : [Text];

/** Lists, ranges, backticks and globs such as `tel_*` are not followed. */
type Unreadable<Step> = Step extends "*" | "[*]"
  ? never
  : Step extends "" | `${string}${"*" | " " | "," | "`" | "(" | "\n"}${string}`
    ? Step
    : never;

/** `"items[*].qty"` gives `["items", "[*]", "qty"]`. Any text but one path from a named column gives `never`. */
export type NestedSteps<Text extends string> =
  Split<Text> extends infer Steps extends [string, string, ...string[]]
    ? [Unreadable<Steps[number]> | Extract<Steps[0], "*">] extends [never]
      ? Steps
      : never
    : never;

export type PartEdit = "fill" | "assign" | "drop";

type Flat<T> = { [K in keyof T]: T[K] } & {};

type Part<T, Edit, Value> = Edit extends "fill"
  ? NonNullable<T> | Value | (null extends Value ? Extract<T, undefined> : never)
  : Value;

type Scalar = string | number | bigint | boolean | null | undefined | Date | Uint8Array;

/** `T` with the parts at `Steps` edited. A null or absent array or object stays so. */
export type Edited<T, Steps, Edit, Value> = Steps extends readonly [infer Step, ...infer Deeper]
  ? unknown extends T
    ? T
    : T extends Scalar
      ? T
      : T extends ReadonlySet<infer Item>
        ? Step extends "[*]"
          ? Set<Edited<Item, Deeper, Edit, Value>>
          : T
        : T extends readonly unknown[]
          ? Step extends "[*]"
            ? { [I in keyof T]: Edited<T[I], Deeper, Edit, Value> }
            : T
          : Step extends "[*]"
            ? T
            : T extends ReadonlyMap<infer Key, infer Item>
              ? Map<Key, EditedItem<Item, Step, Deeper, Edit, Value>>
              : EditedObject<T, Step, Deeper, Edit, Value>
  : Part<T, Edit, Value>;

type EditedItem<Item, Step, Deeper, Edit, Value> = [Deeper, Edit] extends [[], "drop"]
  ? Item
  : Edited<Item, Deeper, Edit, Value> | (Step extends "*" ? never : Item);

type EditedObject<T, Step, Deeper, Edit, Value> = Deeper extends []
  ? Edit extends "drop"
    ? Flat<Omit<T, Step extends "*" ? keyof T : Step & string>>
    : Step extends "*"
      ? { [K in keyof T]: Part<T[K], Edit, Value> }
      : Flat<
          Omit<T, Step & string> &
            Record<Step & string, Part<Step extends keyof T ? T[Step] : undefined, Edit, Value>>
        >
  : { [K in keyof T]: Step extends "*" | K ? Edited<T[K], Deeper, Edit, Value> : T[K] };
