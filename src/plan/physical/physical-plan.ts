// A physical plan is plain data. `explain` prints it, workers receive its passes, and nothing else decides a path.
import type { CompletePlan } from "../../fills/complete/complete-step.js";
import type { Watching } from "../logical/plan.js";

/**
 * Where a loop puts its records:
 *
 * - `cells`: in a batch for the operators that follow
 * - `patch`: in a copy of the input's own bytes, with the changed cells or chunks replaced
 * - `convert`: in another format, from the input's bytes
 * - `encode`: in any format, from rows
 * - `rows`: in rows that the caller looks at
 */
export type SinkKind = "cells" | "patch" | "convert" | "encode" | "rows";

/** One pass over a block's records: a source, some steps that need only their own record, and a sink. */
export interface Loop {
  /** The slots that the previous stage's batch holds; undefined for the first loop. */
  readonly loads?: readonly number[];
  /** Its part of `Plan.steps`. A fill among them is inlined: as a constant, or as a value that is carried along. */
  readonly start: number;
  readonly end: number;
  readonly sink: SinkKind;
  /** For a `cells` sink: the slots that its operators need, and those that have been written so far. */
  readonly stores: readonly number[];
  /** Those of them that are parsed on the way: as numbers, and as points on an axis. */
  readonly numbers?: readonly number[];
  readonly axes?: readonly number[];
}

export type OperatorPlan =
  /**
   * `fill` sees its input once. `accumulate` is the first pass of an aggregate or an unsorted fill, and `apply` any later one. Where
   * nothing in a pass needs a fill's values, `check` only rejects the records that the fill would.
   */
  | { readonly kind: "fill" | "accumulate" | "apply" | "check"; readonly step: number }
  | ({ readonly kind: "complete"; readonly step: number } & CompletePlan)
  /** Finds the types of untyped output columns. If it `holds`, every batch waits until that is done. */
  | { readonly kind: "infer"; readonly holds: boolean };

/** A loop, which any thread can run, and then operators, which see the blocks in order on the main thread. */
export interface Stage {
  readonly loop: Loop;
  readonly operators: readonly OperatorPlan[];
  /** Whether the report then looks at its batches. */
  readonly reports?: boolean;
}

/** The output's columns, by what becomes of their chunks in a row group from which no record is dropped. */
export interface ChunkUse {
  readonly copied: readonly string[];
  /** Copied wherever none of their cells changes. */
  readonly ifUnchanged: readonly string[];
  readonly encoded: readonly string[];
}

/** One reading of the inputs. */
export interface Pass {
  readonly purpose: "aggregate" | "infer" | "write";
  /** Whether loops work on the input's bytes, or on an array of values for each record. */
  readonly source: "spans" | "rows";
  readonly evaluator: "generated" | "interpreted";
  /** Whether its loops and operators count changes, or list them as well. */
  readonly watch: Watching;
  /** Why its source is not spans. */
  readonly fallback?: string;
  /** Why its loops stay on the main thread, if they do. */
  readonly singleThread?: string;
  /** Whether its loop carries values from block to block, and so takes them in order. */
  readonly carries: boolean;
  /**
   * Whether fills and `complete` are all that changes its records. Their values then go straight into the places of the nulls, and
   * the last loop is only for the blocks in which that cannot be done, such as those with a bad record.
   */
  readonly splices: boolean;
  /** About how many bytes a block has. */
  readonly blockSize: number;
  /** Why that is less than usual, if it is. */
  readonly smallBlocks?: string;
  /** Whether a block is a row group, or a large part of one. Few are then under way at once. */
  readonly largeBlocks: boolean;
  /** For a pass that writes a columnar format from the same. */
  readonly chunks?: ChunkUse;
  readonly stages: readonly Stage[];
}

export interface PhysicalPlan {
  readonly passes: readonly Pass[];
}
