import { unfinished } from "../../exec/outputs/failure.js";
import { checkSideFiles } from "../../exec/outputs/side-files.js";
import { isBinary } from "../../formats/registry.js";
import { openFile } from "../../io/write/outputs.js";
import { profile, type Profile } from "../../profile/profile.js";
import { recipeLines } from "../../profile/findings/recipe.js";
import type { Report } from "../../profile/findings/report.js";
import {
  commandLine,
  type Invocation,
  readingFlags,
  type RepairCommand,
  repairCommandFor,
} from "../../profile/findings/repair-command.js";
import { counted, escapeUnseen } from "../../core/wording.js";
import type { CommandLine } from "../arguments/command-line.js";
import { note, print } from "../display/messages.js";
import { beginReading } from "./reading.js";

export async function profileCommand(call: CommandLine): Promise<void> {
  const { flags, positionals } = call;
  const { inputs, progress, onNote } = await beginReading(call);
  checkSideFiles(flags, inputs);

  // Opened first, so that a page that cannot be written is known before a long read.
  const page = flags.html === undefined ? undefined : await openFile(flags.html, { note: onNote });
  try {
    let skippedLines = 0;
    const onSkip = (lines: number): void => void (skippedLines += lines);
    const job = { inputs, options: { ...flags, onNote }, onProgress: progress?.update, onSkip };
    const found = await profile(job).finally(() => progress?.clear());
    const { report } = found;
    const repair = repairCommandFor(report, invocationOf(call, found), found.columnsWithToken);
    const lines = skippedLines > report.rejected ? ` (${counted(skippedLines, "line")})` : "";
    if (report.rejected > 0) note(`Skipped ${counted(report.rejected, "bad record")}${lines}.`);
    if (page) {
      const { profilePage } = await import("../../profile/page/page.js");
      await page
        .write(Buffer.from(profilePage(report, repair, titleOf(positionals))))
        .catch((error: unknown) => {
          // With --json the page is not the main output.
          throw flags.json ? unfinished(error) : error;
        });
      await page.commit();
    }
    if (flags.json) await print(profileJson(report, repair));
    else if (!page) await print((await import("../display/profile-text.js")).profileText(report, repair));
  } catch (error) {
    await page?.abort();
    throw error;
  }
}

function titleOf([first = "standard input", ...others]: readonly string[]): string {
  return others.length > 0 ? `${first} and ${counted(others.length, "other")}` : first;
}

function invocationOf({ flags, positionals }: CommandLine, { format, isConvertible }: Profile): Invocation {
  const repeated = readingFlags(flags);
  return {
    inputs: positionals,
    // A binary format would go to the terminal as it is.
    flags:
      format && isBinary(format)
        ? [...repeated, isConvertible ? ["--to", "jsonl"] : ["--preview"]]
        : repeated,
    declared: flags.schema?.trim() ? [flags.schema.trim()] : [],
  };
}

/** One line for each column and pattern, since an indented strip alone would fill a screen. */
function profileJson(report: Report, repair: RepairCommand): string {
  // JSON leaves some characters as they are that a terminal would act on.
  const json = (value: unknown): string => escapeUnseen(JSON.stringify(value));
  const recipe = recipeLines(repair, Number.MAX_VALUE, () => 0)
    .map((line) => `${line}\n`)
    .join("");
  const all = { ...report, schema: repair.schema.join(", "), command: commandLine(repair), recipe };
  const members = Object.entries(all).map(([name, value]) => {
    const items = Array.isArray(value) ? value.map((item) => `    ${json(item)}`) : [];
    return `  "${name}": ${items.length > 0 ? `[\n${items.join(",\n")}\n  ]` : json(value)}`;
  });
  return `{\n${members.join(",\n")}\n}\n`;
}
