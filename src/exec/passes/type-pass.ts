import { quoteForMessage } from "../../core/errors.js";
import { printName } from "../../core/names.js";
import { InferredType, type Obstacle } from "../../formats/csv/inferred-type.js";
import { FORMATS } from "../../formats/registry.js";
import type { InputColumn } from "../../plan/logical/plan.js";
import { isUntyped } from "../../types/data-type.js";
import { refuseOption } from "../options.js";
import type { Binder } from "../partitions/binder.js";
import { observeValues } from "./column-pass.js";
import type { RepairPool } from "./scheduler.js";

const MAX_NAMED = 5;

const REMEDIES: Record<Obstacle["flag"], string> = {
  "--null": "If that stands for a missing value, name it with --null.",
  "--schema": "For numbers with an exponent, declare double with --schema.",
  "--decimal-comma": "If that is a number, add --decimal-comma.",
};

/** A note for each flag that would give more columns a type. */
function notesOn(found: ReadonlyMap<InputColumn, InferredType>): string[] {
  const kept = [...found].flatMap(([{ name }, { obstacle }]) => (obstacle ? { name, ...obstacle } : []));
  return Object.entries(REMEDIES).flatMap(([flag, remedy]) => {
    const own = kept.filter((each) => each.flag === flag);
    if (own.length === 0) return [];
    const names = own.slice(0, MAX_NAMED).map(({ name }) => printName(name));
    const others = own.length > MAX_NAMED ? ` and ${own.length - MAX_NAMED} more` : "";
    return `--infer-types leaves ${names.join(", ")}${others} as text, for values such as ${quoteForMessage(own[0].text)}. ${remedy}`;
  });
}

/**
 * Finds the types for `--infer-types`, before the binder plans the program. The pass ends early if every column
 * turns out to be text. It says whether it ran.
 */
export async function inferTypes(binder: Binder, pool: RepairPool): Promise<boolean> {
  if (!binder.options.inferTypes) return false;
  const bare = binder.withoutProgram();
  await bare.start();
  const { firstPartition } = bare;
  const { plan, reader, content, input } = firstPartition;
  if (!reader.layout) return false;
  if (content.format !== "csv") {
    refuseOption(
      `--infer-types is for CSV, and ${input.name} is ${FORMATS[content.format].title}, whose values have types.`,
      "Leave it out. --schema declares a column's type.",
    );
  }
  if (binder.outputFormat(firstPartition) === "csv") {
    refuseOption(
      "--infer-types is for a conversion, and the output is CSV, which has no types.",
      "Add --to jsonl or --to parquet, or leave it out. `nullfix profile` prints a --schema that fits.",
    );
  }
  const undeclared = plan.inputs.filter(({ type }) => isUntyped(type));
  const found = new Map(undeclared.map((column) => [column, new InferredType(plan.settings)]));
  const types = [...found.values()];
  if (types.length > 0) {
    await observeValues(bare, pool, {
      slots: undeclared.map(({ slot }) => slot),
      observe: (index, batch, place) => types[index].addBatch(batch, place),
      isCertain: () => types.every(({ isCertain }) => isCertain),
    });
  }
  for (const note of notesOn(found)) binder.note(note);
  binder.inferredTypes = plan.inputs.map((column) => ({
    name: column.name,
    type: found.get(column)?.type ?? column.type,
  }));
  return types.length > 0;
}
