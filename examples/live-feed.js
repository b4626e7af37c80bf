// Learns each station's usual readings from its history, and fills the gaps of a live feed with them. No reading
// is held back, so the feed need never end. Here it is JSON lines on standard input.
//
//   echo '{"station":"north","temp":null}' | node live-feed.js data/readings.csv
import { createInterface } from "node:readline";
import { fit } from "nullfix";
import { readCsv, repair } from "nullfix/operators";
import { from, map } from "rxjs";

const PROGRAM = "flag temp; fill temp median by station; fill sky mode by station";

// This is plain JSON, so it could be stored, and learned by another process.
const fills = await fit(PROGRAM, readCsv(process.argv[2], { schema: "temp double" }));

from(createInterface({ input: process.stdin }))
  .pipe(
    map((line) => JSON.parse(line)),
    repair(PROGRAM, { fills, values: "native", onNote: console.error }),
  )
  .subscribe((reading) => console.log(JSON.stringify(reading)));
