// The benchmark's tables. They are seeded, so every machine measures the same bytes, and made once.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { CACHE } from "../scripts/python.js";
import { TABLES } from "./jobs.js";
import { NULLFIX } from "./measure.js";
import { pythonScript } from "./python.js";
import { tableText } from "./rows.js";

export const FULL_ROWS = 5_000_000;
export const TABLE_FOLDER = path.join(CACHE, "tables");

/** How many rows a table has when the largest have `rows`. */
export const rowsOf = (name, rows) => TABLES[name].rows ?? Math.max(1, Math.round(TABLES[name].share * rows));

/** Gives the path of a kept file or folder, which `make` writes if it is not there yet. */
export async function cached(name, make) {
  const target = path.join(TABLE_FOLDER, name);
  if (fs.existsSync(target)) return target;
  console.error(`Making ${name}`);
  const unfinished = `${target}.unfinished`;
  fs.mkdirSync(TABLE_FOLDER, { recursive: true });
  await make(unfinished);
  fs.renameSync(unfinished, target);
  return target;
}

export const writeText = (file, pieces) => pipeline(pieces, fs.createWriteStream(file));

/** The path of one of TABLES with exactly `count` rows. */
export function table(name, count) {
  const { shape, format, compression } = TABLES[name];
  const stem = `${shape}-${count}`;
  const text = (as) => cached(`${stem}.${as}`, (file) => writeText(file, tableText(shape, as, count)));
  if (!compression) return text(format);
  if (compression === "gzip") {
    return cached(`${stem}.csv.gz`, async (file) =>
      pipeline(fs.createReadStream(await text("csv")), createGzip({ level: 1 }), fs.createWriteStream(file)),
    );
  }
  if (format === "csv") {
    return cached(`${stem}.csv.zst`, async (file) => {
      const [node, script] = NULLFIX;
      execFileSync(node, [script, "", await text("csv"), "-o", `${file}.csv.zst`]);
      fs.renameSync(`${file}.csv.zst`, file);
    });
  }
  return cached(`${stem}.${compression}.parquet`, async (file) => {
    const [python, script] = pythonScript("to_parquet.py");
    execFileSync(python, [script, await text("csv"), file, compression], { stdio: ["ignore", 2, 2] });
  });
}

/** The job with the file of its lookup table, if it has one, and the flag that names that. */
export async function withLookup(job) {
  if (!job.lookup) return job;
  const lookupFile = await table(job.lookup, rowsOf(job.lookup));
  return { ...job, lookupFile, flags: [...job.flags, "--lookup", `${job.lookup}=${lookupFile}`] };
}

/** A folder whose files together hold the records of the plain table, in order. */
export const partitions = (count, files) =>
  cached(`plain-${count}-in-${files}`, async (folder) => {
    fs.mkdirSync(folder, { recursive: true });
    const csv = fs.readFileSync(await table("plain", count));
    const header = csv.subarray(0, csv.indexOf("\n") + 1);
    let start = header.length;
    for (let index = 1; index <= files; index++) {
      const middle = Math.floor((csv.length * index) / files) - 1;
      const end = Math.max(start, csv.indexOf("\n", middle) + 1);
      await writeText(path.join(folder, `part-${index}.csv`), [header, csv.subarray(start, end)]);
      start = end;
    }
  });
