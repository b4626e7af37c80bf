// The advice as a program, with its figures in comments.
import { normalizeHeading, printName } from "../core/names.js";
import { counted, grouped, percent, visible, wrapWords } from "../core/wording.js";
import { quoteText } from "../profile/findings/recipe.js";
import type { Suspect } from "../profile/findings/suspects.js";
import type { Advice } from "./search/advice.js";
import { printFill } from "./trials/fill.js";

export interface RecipeParts {
  readonly records: number;
  readonly sampled: number;
  readonly rejected: number;
  readonly names: readonly string[];
  /** The lines that `set` the null tokens and the flags for reading. */
  readonly sets: readonly string[];
  readonly doubtful: readonly (Suspect & { readonly column: string })[];
  /** In the order in which it runs. */
  readonly advice: readonly Advice[];
}

export const WIDTH = 100;

/** A comment ends with its line, so the data in it must hold no line end. */
const comment = (text: string): string[] =>
  wrapWords(visible(text).split(" "), WIDTH - 3, (piece) => piece.length).map((line) => `-- ${line}`);

const share = (part: number): string => percent(part, 1, part > 0.01 && part < 0.99 ? 0 : 1);

/** The statements of a column. With an exemption they fill a copy, which is then used wherever that does not hold. */
export function statementsOf(
  { column, steps, exemption }: Advice,
  names: readonly string[],
): { before: string[]; fills: string[]; after: string[] } {
  if (exemption === undefined || steps.length === 0)
    return { before: [], fills: steps.map(({ fill }) => printFill(fill, column)), after: [] };
  let name = `${column.name}_filled`;
  while (names.some((other) => normalizeHeading(other) === normalizeHeading(name))) name += "_";
  const printed = printName(name);
  return {
    before: [`${printed} = ${column.printed}`],
    fills: steps.map(({ fill }) => printFill(fill, { ...column, printed })),
    after: [`fill ${column.printed} with if(${exemption}, null, ${printed})`, `drop ${printed}`],
  };
}

function columnLines(advice: Advice, names: readonly string[]): string[] {
  const { column, steps, baseline, isNumeric, note } = advice;
  const { before, fills, after } = statementsOf(advice, names);
  const figure = (error: number): string =>
    isNumeric ? `${Number(error.toPrecision(3))}` : percent(error, 1);
  const stepLines = steps.flatMap(({ error, filled }, at) => {
    const added = filled - (at > 0 ? steps[at - 1].filled : 0);
    const against = `against ${figure(baseline?.error ?? 0)} for the plain ${baseline?.method}`;
    return [
      ...comment(`Error ${figure(error)}, ${against}. It fills ${share(added)} of the nulls.`),
      `${fills[at]};`,
    ];
  });
  return [
    ...comment(`${printName(column.name)} has ${counted(column.nulls, "null")}. ${note ?? ""}`.trim()),
    ...before.map((statement) => `${statement};`),
    ...stepLines,
    ...after.map((statement) => `${statement};`),
  ];
}

function introduction({ records, sampled, rejected, advice }: RecipeParts): string {
  const skipped =
    rejected > 0
      ? ` It skipped ${counted(rejected, "bad record")}, so run it with --rejects FILE or --on-error skip.`
      : "";
  const source =
    sampled < records
      ? `samples of about ${grouped(sampled)} of the ${counted(records, "record")}`
      : counted(records, "record");
  const method =
    "An error is measured on known values that were hidden, in gaps like the real ones. For numbers it is the mean " +
    "absolute error, and for other values the share that were wrong.";
  const finding =
    records === 0
      ? "There is too little data to judge."
      : advice.length === 0
        ? "No column has a null."
        : advice.some(({ steps }) => steps.length > 0)
          ? method
          : "";
  return `nullfix suggest made this recipe from ${source}.${skipped} ${finding}`.trim();
}

export function printRecipe(parts: RecipeParts): string {
  const doubts = parts.doubtful.flatMap(({ column, token, count, reason }) => [
    ...comment(
      `${quoteText(token)} stands in ${printName(column)} ${count === 1 ? "once" : `${grouped(count)} times`}, but it ${reason}. If it is a null, add:`,
    ),
    `-- set null_in = ${quoteText(`${column}=${token}`)};`,
  ]);
  const paragraphs = [
    comment(introduction(parts)),
    [...parts.sets, ...doubts],
    ...parts.advice.map((advice) => columnLines(advice, parts.names)),
  ];
  return `${paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n")}\n`;
}
