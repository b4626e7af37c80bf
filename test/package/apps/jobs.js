// An application to bundle. Its argument is a JSON list of jobs, which it runs in turn.
import { run } from "nullfix";

async function main() {
  for (const job of JSON.parse(process.argv[2])) await run(job);
}

main();
