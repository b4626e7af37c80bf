// An application to bundle. Its argument is a JSON list of jobs, which it runs in turn.
// A job without a program gets the one that is suggested, and prints the notes on the way.
import { run, suggest } from "nullfix";

async function main() {
  for (const job of JSON.parse(process.argv[2])) {
    const program =
      job.program ?? (await suggest({ inputs: job.inputs, jobs: job.jobs, onNote: console.log })).recipe;
    await run({ ...job, program });
  }
}

main();
