import type { OutputColumn, Plan } from "../../../plan/logical/plan.js";
import { isUntyped } from "../../../types/data-type.js";
import type { Reading, Survey } from "../../format.js";
import { Sighting } from "./type-inference.js";

/** Settles the types of a plan's untyped outputs by looking at every value. */
export function survey(plan: Plan, reading: Reading): Survey | undefined {
  const isText = (column: OutputColumn): boolean => reading.format === "csv" && column.written === "never";
  const sightings = plan.outputs.map((column) =>
    isUntyped(column.type) && !isText(column) ? new Sighting(plan.settings) : undefined,
  );
  if (!sightings.some(Boolean)) return undefined;
  return {
    see({ rows }) {
      plan.outputs.forEach(({ slot }, index) => {
        const sighting = sightings[index];
        if (sighting) for (const row of rows) if (row) sighting.see(row[slot]);
      });
    },
    columns: () =>
      plan.outputs.map(({ name, type }, index) => ({ name, type: sightings[index]?.type() ?? type })),
  };
}
