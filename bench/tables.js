// The benchmark's tables. They are seeded, so every machine measures the same bytes, and made once.
import fs from "node:fs";
import path from "node:path";
import { CACHE } from "../scripts/python.js";

const FULL_SIZE = { plain: 5_000_000, quoted: 5_000_000, wide: 400_000, jsonl: 2_000_000 };
const WIDE_COLUMNS = 200;
const PARTS = 64;

const GIVEN = ["Ana", "Li", "Omar", "Ruth", "Kai", "Priya", "Tom", "Sven", "Zoe", "Ida"];
const FAMILY = ["Novak", "Okafor", "Silva", "Weber", "Kim", "Moreau", "Berg", "Tanaka"];
const CITIES = ["Turin", "Accra", "Perth", "Busan", "Cusco", "Bergen", "Valencia", "Denver"];
const NOTES = ["new number", "prefers email", "parcel returned", "vip", "waiting for a reply"];
const AWKWARD_NOTES = ["yes, twice", 'a 12" frame "A"', "top floor\nno lift", "Malmö señor 大阪", "x,y\n3,4"];

/** A linear congruential generator. Its high bits, which are the good ones, choose below `limit`. */
function randomIntegers(seed) {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    return Math.floor(((seed >>> 0) / 2 ** 32) * limit);
  };
}

/** Each column as its name, the percentage of its cells that are null, and a maker of the others. */
function columnsOf(shape, random) {
  const oneOf = (words) => () => words[random(words.length)];
  const padded = (number, width) => String(number).padStart(width, "0");
  const code = (width) => padded(random(10 ** width), width);
  const phone = () => `${code(3)}-${code(3)}-${code(4)}`;
  const price = () => `${random(9000)}.${code(2)}`;
  const columns = [
    ["id", 0, (index) => String(index + 1)],
    ["first", 0, oneOf(GIVEN)],
    ["middle", 60, oneOf(GIVEN)],
    ["last", 0, oneOf(FAMILY)],
    ["mobile", 40, phone],
    ["home", 50, phone],
    ["zip", 0, () => code(5)],
    ["city", 10, oneOf(CITIES)],
    ["amount", 25, price],
    ["fee", 50, price],
    ["closed_at", 35, () => `${2010 + random(16)}-${padded(1 + random(12), 2)}-${padded(1 + random(28), 2)}`],
    ["note", 20, oneOf(shape === "quoted" ? [...NOTES, ...AWKWARD_NOTES] : NOTES)],
  ];
  while (shape === "wide" && columns.length < WIDE_COLUMNS) {
    columns.push([`extra${columns.length}`, 15, () => code(1 + random(6))]);
  }
  return columns;
}

export const columnNames = (shape) => columnsOf(shape).map(([name]) => name);

const NUMBERS = new Set(["id", "amount", "fee"]);
const asMember = (name, text) => `"${name}":${text === null || NUMBERS.has(name) ? text : `"${text}"`}`;
const asCell = (name, text) =>
  name === "note" && text !== null && /["\n,]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;

/** Writes the records in order, shared evenly between `files`. */
function generate(shape, rows, files) {
  const random = randomIntegers(2024);
  const columns = columnsOf(shape, random);
  const json = shape === "jsonl";
  const spell = json ? asMember : asCell;
  let index = 0;
  files.forEach((file, part) => {
    const fd = fs.openSync(file, "w");
    let text = json ? "" : `${columnNames(shape).join(",")}\n`;
    for (; index < (rows * (part + 1)) / files.length; index++) {
      const cells = columns.map(([name, nulls, make]) =>
        spell(name, random(100) < nulls ? null : make(index)),
      );
      text += json ? `{${cells.join(",")}}\n` : `${cells.join(",")}\n`;
      if (text.length < 1 << 18) continue;
      fs.writeFileSync(fd, text);
      text = "";
    }
    fs.writeFileSync(fd, text);
    fs.closeSync(fd);
  });
}

function cached(name, make) {
  const target = path.join(CACHE, "tables", name);
  if (fs.existsSync(target)) return target;
  console.error(`Making ${name}`);
  const unfinished = `${target}.unfinished`;
  fs.mkdirSync(path.dirname(target), { recursive: true });
  make(unfinished);
  fs.renameSync(unfinished, target);
  return target;
}

export const rowsOf = (shape, scale) => Math.max(1, Math.round(FULL_SIZE[shape] * scale));

export const table = (shape, rows) =>
  cached(`${shape}-${rows}.${shape === "jsonl" ? "jsonl" : "csv"}`, (file) => generate(shape, rows, [file]));

/** A folder with the records of the plain table in 64 files. */
export const parts = (rows) =>
  cached(`parts-${rows}`, (folder) => {
    fs.mkdirSync(folder, { recursive: true });
    const files = Array.from({ length: PARTS }, (_, part) => path.join(folder, `part-${part}.csv`));
    generate("plain", rows, files);
  });
