// What a format supplies to the generated loop. Any source goes with any sink.
import type { CellBatch } from "../../fills/batch/cell-batch.js";
import type { BlankRecord } from "../../kernel/splicer.js";
import type { RecordStep, Rest } from "../../plan/logical/plan.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { ChangeCounter } from "../change-counter.js";
import { type Code, type Piece, Unit } from "../code.js";
import { Slots } from "../slots.js";
import type { SpanRules, SpanTarget } from "./span-target.js";

/** What the parts of a loop share while they write its code. */
export interface LoopContext {
  readonly unit: Unit;
  readonly slots: Slots;
  readonly target: SpanTarget;
  /** The loop's steps, and whether they need nothing of another loop or another record. */
  readonly steps: readonly RecordStep[];
  readonly isOnly: boolean;
  /** The slots that the source sets. */
  readonly reads: ReadonlySet<number>;
  /** Those of them of which it matters only whether they are null. */
  readonly tested: ReadonlySet<number>;
  /** Undefined unless the loop counts changes. */
  readonly counter?: ChangeCounter;
}

/** The code sees the memory as `bytes` and `words`, and may use the variables `cell` and `start`. */
export interface SourceCode {
  /** Stands before the loop over a window's records. */
  readonly prologue: Piece;
  /** What stands between the parentheses of that `for`, and at the top of its body. */
  readonly header: Code;
  readonly enter: Piece;
  /** Throws for a malformed record. For a line that is no record, it runs `passLine` and continues the loop. */
  check(passLine: Piece): Code;
  /** Sets the slots and their initial values to handles, to null, or to undefined for an absent key. */
  readonly reads: Piece;
  /**
   * If the source has each cell as a handle, or 0 for null, before the record is read: code that puts them in the
   * variables of branchless.ts, and a test that the record needs nothing more. Such a cell has its column's type, and is not NaN.
   */
  readonly handles?: { readonly reads: Piece; readonly test: Code };
  /** How many lines of the block come before the record, and the record as it was written. */
  readonly line: Code;
  readonly text: Code;
}

/** The other keys of an open record, with the values that the source read for them. */
export interface SpanRest extends Rest {
  readonly initial: readonly Untyped[];
  /** The handles of their cells, even of those that are null; 0 where a cell has none. */
  readonly handles: readonly number[];
}

/** Says where the cells of some slots lie in a block, even those that are null. */
export interface CellLocator {
  /** A number for each slot, from which `handleAt` gives its cell's handle in the current record, or 0. */
  readonly positions: readonly number[];
  handleAt(position: Code): Code;
  /** The address at which the block would start, going by the current window. */
  blockStart(): number;
}

/** Lists the cells of some slots for a whole window at once. */
export interface CellLister {
  records(): number;
  /** Puts their words at this address, with a null's place as its bytes. False leaves the window to generated code. */
  list(address: number): boolean;
}

/** Lists where each record starts in its block. */
export interface StartLister {
  addWindow(): void;
  /** Those of the block, after which it starts afresh. */
  take(): Int32Array;
}

/** A window as a list of handles for each column, with 0 for null. Each cell has its column's type, and is not NaN. */
export interface HandleColumns {
  /** The word at which the list of a slot that is read starts. It is known once the source's code has been made. */
  wordOf(slot: number): number | undefined;
  /** The same for a new list. */
  add(): number;
  /** How many records the window has; undefined if any of its values has no handle. */
  records(): number | undefined;
}

/** A format's records, as handles to their bytes. Every handle of a loop is spelled in its source's syntax. */
export interface SpanSource {
  readonly rules: SpanRules;
  emit(context: LoopContext): SourceCode;
  readonly columns?: HandleColumns;
  /** Each of these may be undefined for slots that it does not suit. */
  locator?(slots: readonly number[]): CellLocator | undefined;
  lister?(slots: readonly number[]): CellLister | undefined;
  blankRecord?(slots: readonly number[]): BlankRecord | undefined;
  startLister?(): StartLister;
  /** Takes a `Block`'s bytes and its data. */
  open(block: Uint8Array, data: unknown): void;
  /** Moves to the next window of records, and says whether there is one. It flushes, and frees the scratch values. */
  advance(): boolean;
  /** Of the block that has been read. */
  finish(): { lines: number; noteCounts: NoteCounts };
}

export interface SinkCode {
  readonly prologue?: Piece;
  /** Comes first for each record. It may deal with the record by itself, and then runs `done`. */
  enter?(done: Code): Piece;
  /** Writes a record, or throws and writes nothing of it. */
  readonly write: Piece;
  /** Whether `write` also takes 0 in a slot for null. */
  readonly takesHandles?: boolean;
  /** For a record that is dropped or bad, and for a line that is no record. */
  readonly drop?: Piece;
  readonly passLine?: Piece;
  /** It can see `stopped`, which says that the loop ended at a bad record. */
  readonly epilogue?: Piece;
}

/** The loop that a sink is made for. */
export interface SinkLoop {
  readonly steps: readonly RecordStep[];
  /** The slots that earlier stages give it. */
  readonly loads: readonly number[] | undefined;
  /** Whether the first bad record ends the output. */
  readonly stop: boolean;
}

export interface TakenBatch {
  readonly bytes: Uint8Array;
  /** How many records it has. */
  readonly written: number;
}

export interface SpanSink<Output> {
  /** The steps that are left to the loop, if it does some by itself. */
  readonly steps?: readonly RecordStep[];
  /** The slots that it needs, beyond those that the steps use. */
  readonly slots: Iterable<number>;
  emit(context: LoopContext): SinkCode;
  /** Starts a block. `room` is the best place for its output. */
  open(room: Uint8Array | undefined, data: unknown): void;
  /** Told before each window. */
  prepare?(): void;
  /** May then deal with all of the window's records without the generated loop, and say how many they were. */
  takeWindow?(): number | undefined;
  /** May write a block from its batch alone, which has no bad record, in place of all else. */
  takeBatch?(batch: CellBatch, room: Uint8Array | undefined, data: unknown): TakenBatch | undefined;
  /** Whether its output is the block's own bytes, but for the cells that have changed. */
  readonly copiesInput?: boolean;
  finish(stopped: boolean): Output;
}

/** Things worth a note at the end, counted by name and added up over blocks. */
export type NoteCounts = Record<string, number>;
