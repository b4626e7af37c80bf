// The select job as a Node programmer would write it. Records are arrays, which is csv-parse's fastest form.
import fs from "node:fs";
import { Transform } from "node:stream";
import { pipeline } from "node:stream/promises";
import { parse } from "csv-parse";
import { stringify } from "csv-stringify";

let at;
const repair = new Transform({
  objectMode: true,
  transform(cells, _encoding, done) {
    if (at === undefined) {
      at = Object.fromEntries(cells.map((name, index) => [name, index]));
      cells.push("status");
    } else {
      cells[at.mobile] ||= cells[at.home] || "none";
      cells[at.amount] ||= "0";
      cells.push(cells[at.closed_at] ? "closed" : "open");
    }
    done(null, cells);
  },
});

await pipeline(fs.createReadStream(process.argv[2]), parse(), repair, stringify(), process.stdout);
