// `node uploads.js COUNT FILE PROGRAM` repairs a file that many times at once, as a service does with uploads.
import fs from "node:fs";
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createTransform } from "nullfix";

const [count, file, program] = process.argv.slice(2);

async function upload() {
  let size = 0;
  const sink = new Writable({
    write(chunk, _, done) {
      size += chunk.length;
      done();
    },
  });
  await pipeline(fs.createReadStream(file), createTransform(program), sink);
  return size;
}

const sizes = new Set(await Promise.all(Array.from({ length: Number(count) }, upload)));
if (sizes.size !== 1) throw new Error(`the outputs differ in size: ${[...sizes].join(", ")}`);
