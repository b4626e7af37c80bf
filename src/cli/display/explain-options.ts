import { type ProgramText, quoteForMessage } from "../../core/errors.js";
import { printName } from "../../core/names.js";
import { type CommandOptions, flagName } from "../../exec/options/registry.js";
import { addsUp, optionOf, setsOf } from "../../exec/options/set.js";
import type { Lookups } from "../../fills/lookup/lookups.js";
import type { DialectName, FormatName, FormatOptions } from "../../formats/format.js";
import { printDocumentPath } from "../../formats/json/read/document/path.js";
import { FORMATS } from "../../formats/registry.js";
import type { Plan } from "../../plan/logical/plan.js";
import { counted } from "../../core/wording.js";
import { type Field, isUntyped, typeName } from "../../types/data-type.js";

/** A line for each `set`, which says so if one of the `flags` overrides it. */
export function describeSets(program: readonly ProgramText[], flags: CommandOptions): string[] {
  return setsOf(program).map((clause) => {
    const { name, span, valueStart } = clause;
    const [option, entry] = optionOf(clause);
    const value = span.source.text
      .slice(valueStart, span.end)
      .trim()
      .replace(/\s*\n\s*/g, " ");
    const isOverridden = option in flags && !addsUp(entry);
    return `Sets:    ${name} = ${value}${isOverridden ? `, but --${flagName(option)} overrides it` : ""}`;
  });
}

/** A line for each flag that says where the records and their columns are. */
export const describeReading = ({ columns, records }: FormatOptions): string[] => [
  ...(columns ? [`Columns: ${columns.map(printName).join(", ")}`] : []),
  ...(records ? [`Records: the array at ${printDocumentPath(records)}`] : []),
];

/** A line for the null tokens that are also bare words, if the input is JSON. */
export const describeBareNulls = ({ bareNulls = [] }: FormatOptions, from: FormatName): string[] =>
  bareNulls.length > 0 && FORMATS[from].family === "json"
    ? [`Null:    a bare ${bareNulls.join(" or ")} at any depth, as the bytes are read`]
    : [];

/** A line for the types that `--infer-types` settled on, as `--schema` would take them. */
export function describeInferredTypes(columns: readonly Field[] | undefined): string[] {
  if (!columns) return [];
  const typed = columns.filter(({ type }) => !isUntyped(type));
  return [
    `Types:   ${typed.map(({ name, type }) => `${printName(name)} ${typeName(type)}`).join(", ") || "none inferred"}`,
  ];
}

const DIALECTS: Record<DialectName, string> = {
  postgres: "PostgreSQL's COPY text, with backslash escapes and \\N for null",
  mysql: "MySQL's INTO OUTFILE, with backslash escapes and \\N for null",
  whitespace: "cells between runs of spaces",
};

/** Lines for the flags that say how delimited text is laid out. */
export function describeLayout({ dialect, skipAfterHeader = 0, footer = 0 }: CommandOptions): string[] {
  const lines = (count: number, place: string): string[] =>
    count > 0 ? [`${count} ${count === 1 ? "line" : "lines"} ${place}`] : [];
  const passed = [...lines(skipAfterHeader, "under the header"), ...lines(footer, "at the end")];
  return [
    ...(dialect ? [`Dialect: ${DIALECTS[dialect]}`] : []),
    ...(passed.length > 0 ? [`Skips:   ${passed.join(" and ")}, passing them through`] : []),
  ];
}

/** A line for each glob of `--null-in`, with the columns that it reaches. */
export const describeTokenGlobs = ({ tokenGlobs, inputs, open }: Plan): string[] =>
  tokenGlobs.map(({ name, token, matches }) => {
    const reached = inputs.filter((input) => input.name !== name && matches(input.name));
    const columns = open
      ? `the keys that match ${name}`
      : reached.map((input) => printName(input.name)).join(", ");
    return `Null:    ${quoteForMessage(token)} in ${columns || "no column"}`;
  });

export const describeLookups = (lookups: Lookups | undefined): string[] =>
  [...(lookups?.tables ?? [])].map(
    ([name, { table }]) => `Lookup:  ${name}, ${counted(table.count, "record")} in memory`,
  );
