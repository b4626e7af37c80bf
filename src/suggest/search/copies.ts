// The candidates that copy another cell of the record.
import { sameType } from "../../types/data-type.js";
import type { SampleColumn } from "../sample/sample.js";
import type { ExpressionFill } from "../trials/fill.js";
import type { Target } from "../trials/target.js";
import { byScore, MAX_SCREENED, spread } from "./screening.js";

const MAX_COPIES = 3;

export function copyFills({ sample, column, isNumeric, values, known, others }: Target): ExpressionFill[] {
  const { type } = column.facts;
  const records = spread(known, MAX_SCREENED);
  const errorAt = (record: number, source: SampleColumn): number =>
    isNumeric
      ? Math.abs(source.numbers[record] - values[record])
      : Number(sample.textAt(record, source) !== sample.textAt(record, column));
  // Any other source could change the column's type, or put text among its numbers.
  const fits = ({ facts, kind }: SampleColumn): boolean =>
    sameType(facts.type, type) && kind === column.kind && (!isNumeric || facts.isAllNumbers);
  return others
    .filter(fits)
    .map((source) => {
      const pairs = records.filter((record) => source.codes[record] !== 0);
      return {
        source,
        score: pairs.reduce((sum, record) => sum + errorAt(record, source), 0) / pairs.length,
      };
    })
    .filter(({ score }) => score < (isNumeric ? Infinity : 1))
    .sort(byScore)
    .slice(0, MAX_COPIES)
    .map(({ source }) => ({
      method: "with",
      sources: [source],
      constants: 0,
      expression: () => source.facts.printed,
    }));
}
