// Whether two outputs are the same: as bytes, or else as values.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { createTransform } from "../dist/index.js";

const asText = (file) =>
  file.endsWith(".parquet")
    ? fs.createReadStream(file).compose(createTransform("", { to: "csv" }))
    : fs.createReadStream(file, { highWaterMark: 1 << 20 });

/** An output in pieces that end at line ends. The CSV parts in a folder are joined under one header. */
async function* pieces(output) {
  const files = fs.statSync(output).isDirectory()
    ? fs
        .readdirSync(output)
        .filter((name) => name.startsWith("part-"))
        .sort()
        .map((name) => path.join(output, name))
    : [output];
  for (const file of files) {
    let repeatsHeader = file !== files[0];
    let rest = Buffer.alloc(0);
    for await (const chunk of asText(file)) {
      const bytes = Buffer.concat([rest, chunk]);
      const end = bytes.lastIndexOf("\n") + 1;
      yield bytes.subarray(repeatsHeader ? bytes.indexOf("\n") + 1 : 0, end);
      repeatsHeader = false;
      rest = bytes.subarray(end);
    }
    yield rest;
  }
}

/** Gives numbers one spelling, without the noise of binary fractions. The tables' amounts have two places. */
const respellCsv = (bytes) =>
  Buffer.from(
    bytes
      .toString("latin1")
      .replace(/\d+\.(?:\d{3,}|\d?0\b)/g, (text) => String(Math.round(text * 100) / 100)),
    "latin1",
  );

const respellJson = (bytes) =>
  Buffer.from(bytes.toString().replace(/.+/g, (line) => JSON.stringify(JSON.parse(line))));

/** The sum of the lines' hashes, which does not depend on their order. */
function sumOfLines(bytes) {
  let sum = 0;
  let hash = 0;
  for (let at = 0; at < bytes.length; at++) {
    hash = Math.imul(hash ^ bytes[at], 16777619);
    if (bytes[at] !== 10) continue;
    sum = (sum + hash) | 0;
    hash = 0;
  }
  return sum;
}

async function digest(output, byValue, unordered) {
  const respell = output.endsWith(".jsonl") ? respellJson : respellCsv;
  const hash = createHash("sha1");
  let sum = 0;
  for await (const piece of pieces(output)) {
    const bytes = byValue ? respell(piece) : piece;
    if (unordered) sum = (sum + sumOfLines(bytes)) | 0;
    else hash.update(bytes);
  }
  return unordered ? sum : hash.digest("hex");
}

/** Gives a function that says how an output agrees with `expected`, or throws if it does not. */
export function comparer(expected) {
  const known = new Map();
  return async (output, unordered = false) => {
    for (const byValue of output.endsWith(".parquet") ? [true] : [false, true]) {
      const key = `${byValue} ${unordered}`;
      if (!known.has(key)) known.set(key, await digest(expected, byValue, unordered));
      if (known.get(key) !== (await digest(output, byValue, unordered))) continue;
      return `same ${byValue ? "values" : "bytes"}${unordered ? ", reordered" : ""}`;
    }
    throw new Error("its output differs");
  };
}
