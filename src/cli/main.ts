import { explainLimit } from "../core/errors.js";
import { guardHeap } from "../exec/heap.js";
import { skipsBadRecords } from "../exec/options.js";
import { cleanUpOnSignals } from "../io/temporary.js";
import { packageVersion } from "../kernel/built-files.js";
import { type CommandLine, parseCommandLine } from "./arguments/command-line.js";
import { repairCommand } from "./commands/repair.js";
import { print, printFailure } from "./display/messages.js";

async function dispatch(call: CommandLine): Promise<void> {
  if (call.asks === "help") return print(await (await import("./arguments/help.js")).helpFor(call.command));
  if (call.asks === "version") return print(`${packageVersion()}\n`);
  switch (call.command) {
    case "repair":
      return repairCommand(call);
    case "eval":
      return (await import("./commands/eval.js")).evalCommand(call);
    case "explain":
      return (await import("./commands/explain.js")).explainCommand(call);
    case "functions":
      return print((await import("./commands/functions.js")).functionsCommand(call.positionals[0]));
    case "profile":
      return (await import("./commands/profile.js")).profileCommand(call);
    case "suggest":
      return (await import("./commands/suggest.js")).suggestCommand(call);
    case "sql":
      return (await import("./commands/sql.js")).sqlCommand(call);
    case "spark":
      return (await import("./commands/spark.js")).sparkCommand(call);
    case "completion":
      return (await import("./commands/completion.js")).complete(["completion"]);
  }
}

/** Runs the command, and says whether that was a repair which went through. */
export async function main(argv: readonly string[]): Promise<boolean> {
  cleanUpOnSignals();
  guardHeap();
  if (argv[0] === "--get-yargs-completions") {
    await (await import("./commands/completion.js")).complete(argv);
    return false;
  }
  let couldSkip = false;
  try {
    const call = parseCommandLine(argv);
    couldSkip = call.command === "repair" && !skipsBadRecords(call.flags);
    await dispatch(call);
    return call.command === "repair" && call.asks === undefined;
  } catch (error) {
    process.exitCode = printFailure(explainLimit(error), couldSkip);
    return false;
  }
}
