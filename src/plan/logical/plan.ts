import type { CompleteStep } from "../../fills/complete/complete-step.js";
import type { FillStep } from "../../fills/fill-step.js";
import type { FillMethod } from "../../fills/registry.js";
import type { Expr } from "../../functions/expr.js";
import type { Glob, Statement } from "../../language/syntax.js";
import type { DataType, Field } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { Chosen } from "./column-choices.js";
import { Warnings } from "./warnings/warnings.js";

export interface TableColumn extends Field {
  /** The name of its type, if a program can only pass its values on and test them for null. It is then untyped. */
  readonly opaque?: string;
}

/** What is known of the records before any is read. */
export type Layout =
  | {
      readonly kind: "table";
      readonly columns: readonly TableColumn[];
      /** `headings` match loosely and must exist; `keys` match exactly, and an unknown one is null; `listed` keys must exist. */
      readonly names: "headings" | "keys" | "listed";
      /** `some` if the records may have other keys too, and `record` if these are the keys of just one. */
      readonly known?: "some" | "record";
    }
  /** JSON or JavaScript objects, each with its own keys. A program that needs them has all the `keys`, or one record's. */
  | { readonly kind: "open"; readonly keys?: readonly string[]; readonly known?: "record" };

/**
 * The variables of one record, by slot. A column's slot always holds an untyped value, even when the column
 * is typed: that is how a declared cell keeps its bytes. `undefined` is an absent key.
 */
export type Row = unknown[];

/** The keys of an open record that the program does not name. A value of `undefined` removes its key. */
export interface Rest {
  readonly names: readonly string[];
  readonly values: Untyped[];
}

/** A column of the input. For open records: a key that the program or the options name. */
export interface InputColumn extends Field {
  /** The spellings that count as null. The format applies them as it reads. */
  readonly tokens: readonly string[];
  /** Where the format puts the value; -1 when nothing needs it. */
  readonly slot: number;
  /** Whether a statement names it and reads it as it came. */
  readonly mentioned: boolean;
}

/**
 * A column of the output. For open records only the keys that the program may change are listed, in the
 * order in which new ones are appended; a key whose slot ends as `undefined` is left out of the record.
 */
export interface OutputColumn extends Field {
  /** Its place in `Plan.inputs`; -1 for a new column. */
  readonly input: number;
  /** Where its last value is; -1 when nothing reads or writes it. */
  readonly slot: number;
  /** The strongest way in which a statement writes it. */
  readonly written: "never" | "filled" | "assigned";
}

/** A token that `--null-in` gives to the columns that a glob matches. */
export interface TokenGlob {
  readonly name: string;
  readonly token: string;
  readonly matches: (name: string) => boolean;
  /** For open records: the place in `Plan.inputs` of the key that has this very name. */
  readonly input: number;
}

export type Watching = "off" | "count" | "list" | "audit";

export const listsChanges = (watch: Watching): boolean => watch === "list" || watch === "audit";

/** How to report a write, when changes are counted or audited. */
export interface Watch {
  readonly statement: number;
  /** Undefined inside `each`, where the key names the column. */
  readonly column?: string;
  /** The slot that says, after the value is evaluated, which of the statement's `sources` supplied it. */
  readonly sourceSlot: number;
}

export interface Assign {
  readonly kind: "assign";
  readonly slot: number;
  /** Always untyped: a typed result is cast to `untyped`. */
  readonly value: Expr;
  /** The same result in the column's own type, where `value` is not just a cast of that. Spark needs it. */
  readonly typed?: Expr;
  /** The same step for any column, which is shared by those that a statement treats alike. It lets them be a loop. */
  readonly template?: Assign;
  /** Whether it changes only a null, and so has nothing to do or to count where there is a value. */
  readonly onlyFills?: boolean;
  /** What becomes of an absent key: it is written, written unless the value is null, or passed over. */
  readonly absent: "write" | "fill" | "skip";
  readonly watch?: Watch;
}

/** One step down from an array, a struct, a map or an object to some of its parts. */
export type Level =
  | { readonly kind: "elements" }
  /** These fields, whether the value has them or not. */
  | { readonly kind: "named"; readonly names: readonly string[] }
  /** The fields that the value has, and that the glob matches. */
  | { readonly kind: "matching"; readonly glob: Glob };

/** The parts of a column's value that a path such as `items[*].qty` leads to. A null has no parts. */
export interface Parts {
  readonly slot: number;
  /** Undefined inside `each`, where the key names the column. */
  readonly column?: string;
  readonly type: DataType;
  /** The paths, as a program would write them. */
  readonly names: readonly string[];
  readonly levels: readonly Level[];
  /** From this level on, which follows a glob, a value of another kind is passed over and is no bad record. */
  readonly lenientFrom: number;
  /** The parts that are left out. Each has a test for the column's name and then for each level, where null is any. */
  readonly except: readonly (readonly (string | Glob | null)[])[];
  /** The slot that holds each part in turn, in untyped form, and the type that the part has. */
  readonly partSlot: number;
  readonly partType: DataType;
}

/** Runs `step` for each of the parts, and puts back what it leaves in their slot. */
export interface NestedStep extends Parts {
  readonly kind: "nested";
  readonly step: Assign | Remove;
  /** The column's type afterwards. */
  readonly resultType: DataType;
}

/** Makes a key absent: always, or `when` that is true. */
export interface Remove {
  readonly kind: "remove";
  readonly slot: number;
  readonly when?: Expr;
}

/** A step that needs only its own record. */
export type RecordStep =
  | Assign
  | Remove
  | NestedStep
  /** Drops the record unless the condition is true. */
  | { readonly kind: "filter"; readonly condition: Expr }
  /** Evaluates an expression that throws for a bad record, or if it is `advisory` may raise a warning. */
  | { readonly kind: "verify"; readonly test: Expr; readonly advisory?: boolean }
  /** Drops the record by how many of its values are missing, as `dropna` does. */
  | {
      readonly kind: "dropna";
      readonly rule: "any" | "all" | number;
      /** An `optional` column does not count when its key is absent. */
      readonly columns: readonly {
        readonly slot: number;
        readonly missing: Expr;
        readonly optional: boolean;
      }[];
      /** Each of these parts counts as a column does. */
      readonly nested: readonly (Parts & { readonly missing: Expr })[];
      readonly rest?: (name: string) => boolean;
    }
  /** Runs `step` for each matching key of the record's `Rest`, with the key's value in `slot`. */
  | {
      readonly kind: "each";
      readonly matches: (name: string) => boolean;
      readonly slot: number;
      readonly step: RecordStep;
    };

/** A step that looks at other records. */
export type SeriesStep = FillStep<FillMethod> | CompleteStep;

export type Step = RecordStep | SeriesStep;

export interface PlannedStatement {
  readonly syntax: Statement;
  readonly text: string;
  /** The arguments that can supply a written value, as they were written. */
  readonly sources: readonly string[];
  readonly steps: readonly Step[];
  readonly chosen: readonly Chosen[];
  /** The columns that it writes, as they are afterwards. */
  readonly writes: readonly { readonly name: string; readonly type: DataType; readonly nullable: boolean }[];
}

/** A program bound to a layout. */
export interface Plan {
  readonly settings: Settings;
  readonly open: boolean;
  /** Whether a record may have keys that are not among `inputs`. */
  readonly hasOtherKeys: boolean;
  readonly inputs: readonly InputColumn[];
  readonly outputs: readonly OutputColumn[];
  /** The null tokens of every column that is not among `inputs`. */
  readonly tokens: readonly string[];
  /** A table's `inputs` have these tokens already. For open records the format applies them, through `keyTests`. */
  readonly tokenGlobs: readonly TokenGlob[];
  readonly strictNulls: boolean;
  /** The slot in which the format puts an open record's `Rest`; -1 when no glob needs it. */
  readonly rest: number;
  readonly slotCount: number;
  readonly statements: readonly PlannedStatement[];
  /** The checks of the declared columns, and then the steps of every statement. */
  readonly steps: readonly Step[];
  readonly deterministic: boolean;
  /** What the user should be told of how the program was understood. */
  readonly notes: readonly string[];
  readonly warnings: Warnings;
  /** Whether changes are counted, or listed one by one as well: for the report alone, or for the audit. */
  readonly watch: Watching;
}
