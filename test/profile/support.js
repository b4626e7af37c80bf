import { streamInput } from "../../src/io/read/inputs.js";
import { profile } from "../../src/profile/profile.js";

/** Profiles texts in this process, each as one input. */
export function profileOf(texts, options = {}) {
  const inputs = [texts].flat().map((text, index) => {
    const chunks = (async function* () {
      yield Buffer.from(text);
    })();
    return streamInput(`part-${index}`, chunks, options);
  });
  return profile({ inputs, options: { jobs: 1, ...options } });
}

export const reportOf = async (texts, options) => (await profileOf(texts, options)).report;

/** The report on one CSV column that holds these cells. */
export async function columnOf(cells, options) {
  const text = `x|y\n${cells.map((cell) => `${cell}|1\n`).join("")}`;
  return (await reportOf(text, { from: "csv", delimiter: "|", ...options })).columns[0];
}
