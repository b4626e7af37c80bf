import path from "node:path";
import { run, suggest } from "../../src/index.js";
import { folder } from "../support/command.js";

/** A number from 0 up to 1 that depends on nothing but its arguments. */
export function noise(n, salt = 0) {
  let x = Math.imul(n + 1, 0x9e3779b1) ^ Math.imul(salt + 1, 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 16), 0x7feb352d);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b);
  return ((x ^ (x >>> 16)) >>> 0) / 2 ** 32;
}

export const pick = (n, salt, items) => items[Math.floor(noise(n, salt) * items.length)];

/** The value, or nothing for one record in ten. */
export const holed = (n, value) => (noise(n, 99) < 0.1 ? "" : value);

export const csv = (header, count, cellsOf) =>
  `${[header, ...Array.from({ length: count }, (_, n) => cellsOf(n).join())].join("\n")}\n`;

export const hour = (n) => new Date(Date.UTC(2024, 0, 1, n)).toISOString().slice(0, 16);

export const wave = (series, n) => (40 * noise(series, 7) + 10 * Math.sin(n / 6 + series)).toFixed(1);

/** Suggests a recipe for a table, and runs it with no other option. */
export async function suggested(text, options = {}, name = "in.csv") {
  const root = folder({ [name]: text });
  const inputs = [path.join(root, name)];
  const found = await suggest({ inputs, ...options });
  const changes = [];
  await run({
    program: found.recipe,
    inputs,
    output: path.join(root, "out.csv"),
    onChange: (change) => changes.push(change),
  });
  return { ...found, changes, inputs, of: (column) => found.columns.find((each) => each.name === column) };
}
