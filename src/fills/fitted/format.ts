// The fills file, which is a stored format: every later release must open version 1 as it is. docs/fitting.md describes it.
import { type NullfixError, programError } from "../../core/errors.js";

export const FILLS_VERSION = 1;

/** Text, a boolean, an exact number, a JSON array or object as it was written, or the text of a value of a Spark type. */
export type StoredValue =
  | string
  | boolean
  | { readonly number: string }
  | { readonly json: string }
  | { readonly type: string; readonly text: string };

export interface StoredGroup {
  /** The text of each `by` column. */
  readonly key: readonly (string | null)[];
  /** For each of the statement's columns; null where the group had no value. */
  readonly values: readonly (StoredValue | null)[];
}

export interface StoredStatement {
  readonly statement: string;
  readonly by: readonly string[];
  readonly columns: readonly string[];
  readonly groups: readonly StoredGroup[];
}

/** What a program learned from a whole input. It is plain JSON. */
export interface Fills {
  readonly version: typeof FILLS_VERSION;
  /** One for each `mean`, `median` and `mode` that goes down columns, in the program's order. */
  readonly fills: readonly StoredStatement[];
  /** The columns that pass each test such as `numeric(…)`. A pair is a name, and how many of that name come before it. */
  readonly chosen: Readonly<Record<string, readonly (string | readonly [string, number])[]>>;
}

const SAVE_AGAIN = "Learn them again from the training data, with --save-fills or `fit`.";

export const damagedFills = (what: string, file?: string): NullfixError =>
  programError("DAMAGED_FILLS", `These are not fills, or they are damaged: ${what}.`, {
    file,
    hint: `Check that it is the right file, and whole. If not: ${SAVE_AGAIN}`,
  });

export const mismatchedFills = (message: string, file?: string): NullfixError =>
  programError("FILLS_MISMATCH", message, {
    file,
    hint: `Run the program that they were saved with, with the same types. Or: ${SAVE_AGAIN}`,
  });

type Test = (value: unknown) => boolean;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isText: Test = (value) => typeof value === "string";
const isListOf = (value: unknown, test: Test, length?: number): value is unknown[] =>
  Array.isArray(value) && (length === undefined || value.length === length) && value.every(test);

const isColumnKey: Test = (key) =>
  isText(key) || (Array.isArray(key) && key.length === 2 && isText(key[0]) && Number.isInteger(key[1]));

const VALUE_FORMS = ["number", "json", "text,type"];

const isValue: Test = (value) =>
  isObject(value)
    ? VALUE_FORMS.includes(Object.keys(value).sort().join()) && Object.values(value).every(isText)
    : value === null || isText(value) || typeof value === "boolean";

function faultIn(stored: unknown): string | undefined {
  if (!isObject(stored) || !isText(stored.statement)) return " has no statement";
  const { by, columns, groups } = stored;
  if (!isListOf(by, isText) || !isListOf(columns, isText) || !Array.isArray(groups))
    return " lacks its by, columns or groups";
  const bad = groups.findIndex(
    (group) =>
      !isObject(group) ||
      !isListOf(group.key, (part) => part === null || isText(part), by.length) ||
      !isListOf(group.values, isValue, columns.length),
  );
  return bad < 0 ? undefined : `.groups[${bad}] does not have a key and a value for each column`;
}

/** Checks the structure. What the texts in it say is checked when they are read. */
export function checkFills(given: unknown, file?: string): Fills {
  if (!isObject(given) || !Number.isInteger(given.version) || (given.version as number) < 1)
    throw damagedFills("there is no version", file);
  if (given.version !== FILLS_VERSION) {
    const message = `The fills have version ${given.version}, and this release reads up to version ${FILLS_VERSION}.`;
    throw programError("UNSUPPORTED_FILLS_VERSION", message, {
      file,
      hint: `Upgrade nullfix. Or: ${SAVE_AGAIN}`,
    });
  }
  const { fills, chosen } = given;
  if (!Array.isArray(fills)) throw damagedFills('there is no list of "fills"', file);
  if (!isObject(chosen) || !Object.values(chosen).every((keys) => isListOf(keys, isColumnKey)))
    throw damagedFills('"chosen" does not hold lists of columns', file);
  fills.forEach((stored, index) => {
    const fault = faultIn(stored);
    if (fault) throw damagedFills(`fills[${index}]${fault}`, file);
  });
  return given as unknown as Fills;
}

/** The file's text in pieces, with a line for each group, so that it reads and compares well. */
export function* fillsText({ version, fills, chosen }: Fills): Generator<string> {
  const { stringify } = JSON;
  yield `{\n  "version": ${version},\n  "fills": [`;
  for (const [index, { groups, ...head }] of fills.entries()) {
    const members = Object.entries(head).map(([name, value]) => `      "${name}": ${stringify(value)},\n`);
    yield `${index > 0 ? "," : ""}\n    {\n${members.join("")}      "groups": [`;
    for (const [at, group] of groups.entries()) yield `${at > 0 ? "," : ""}\n        ${stringify(group)}`;
    yield "\n      ]\n    }";
  }
  yield `\n  ],\n  "chosen": ${stringify(chosen)}\n}\n`;
}
