// A side file is one that a run writes beside its output: rejects, an audit log, a summary, fills or a page.
import fs from "node:fs";
import type { ProgramText } from "../../core/errors.js";
import { isSameFile, statOf } from "../../io/identity.js";
import type { Input } from "../../io/read/inputs.js";
import { descriptorOf } from "../../io/names.js";
import { type JobOptions, refuseOption } from "../options.js";
import { modulePaths } from "../udf.js";

interface SideFileKind {
  readonly flag: string;
  readonly noun: string;
  readonly example: string;
  /** Whether text that starts so is a file of this kind, as any release writes it. */
  recognizes(head: string): boolean;
}

const HEAD_SIZE = 1 << 16;
const STDIN = 0;
const STDOUT = 1;

/** For JSON Lines in which each line opens with `opening`'s keys, and has `lastKey` further on. */
const logOf =
  (opening: RegExp, lastKey: string) =>
  (head: string): boolean => {
    const lines = head.split("\n");
    // The head may end in the middle of a line, even of the first.
    if (head.length >= HEAD_SIZE) lines.pop();
    if (lines.length === 0) return opening.test(head);
    return lines.every(
      (line) => line.trim() === "" || (opening.test(line) && line.includes(`,"${lastKey}":`)),
    );
  };

const pageOf =
  (kind: string) =>
  (head: string): boolean =>
    /^<!doctype html>[^]*?<title>[^<]*: nullfix (\w+)<\/title>/.exec(head)?.[1] === kind;

const SIDE_FILE_KINDS = {
  rejects: {
    flag: "--rejects",
    noun: "a rejects file",
    example: "rejects.jsonl",
    recognizes: logOf(/^\{"file":"(?:[^"\\]|\\.)*","line":\d+,"error":"[^"]*","message":"/, "record"),
  },
  audit: {
    flag: "--audit",
    noun: "an audit log",
    example: "audit.jsonl",
    recognizes: logOf(/^\{"file":"(?:[^"\\]|\\.)*","line":\d+,"column":"/, "statement"),
  },
  summaryJson: {
    flag: "--summary-json",
    noun: "a summary",
    example: "summary.json",
    recognizes: (head) =>
      /^\{"read":\d+,"written":\d+,"dropped":\d+,"rejected":\d+,("inserted":\d+,)?"statements":\[/.test(
        head.replace(/\s/g, ""),
      ),
  },
  saveFills: {
    flag: "--save-fills",
    noun: "a fills file",
    example: "fills.json",
    recognizes: (head) => /^\{"version":\d+,"fills":\[/.test(head.replace(/\s/g, "")),
  },
  html: {
    flag: "--html",
    noun: "a profile page",
    example: "profile.html",
    recognizes: pageOf("profile"),
  },
  report: {
    flag: "--report",
    noun: "a report",
    example: "report.html",
    recognizes: pageOf("report"),
  },
} satisfies Record<string, SideFileKind>;

type SideFileOption = keyof typeof SIDE_FILE_KINDS;
export type SideFileOptions = Readonly<Partial<Record<SideFileOption, string>>>;

/** The side files that the options name. */
export const sideFilesOf = (options: SideFileOptions): [option: SideFileOption, file: string][] =>
  (Object.keys(SIDE_FILE_KINDS) as SideFileOption[]).flatMap((option) => {
    const file = options[option];
    return file === undefined ? [] : [[option, file]];
  });

/** A file's first bytes, one character each, unzipped if need be. Undefined if they cannot be read. */
function headOf(file: string): string | undefined {
  let fd: number | undefined;
  try {
    fd = fs.openSync(file, "r");
    const memory = Buffer.allocUnsafe(HEAD_SIZE);
    const bytes = memory.subarray(0, fs.readSync(fd, memory));
    if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes.toString("latin1");
    const zlib = process.getBuiltinModule("node:zlib");
    const finishFlush = bytes.length < HEAD_SIZE ? undefined : zlib.constants.Z_SYNC_FLUSH;
    return zlib.gunzipSync(bytes, { finishFlush }).toString("latin1", 0, HEAD_SIZE);
  } catch {
    return undefined;
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}

/** Refuses a side file that would replace something other than an earlier file of its own kind. */
export function checkSideFiles(
  options: SideFileOptions & Pick<JobOptions, "force" | "udf">,
  inputs: readonly Input[],
  program: readonly ProgramText[] = [],
): void {
  for (const [option, file] of sideFilesOf(options)) {
    if (!statOf(file)?.isFile()) continue;
    const { flag, noun, example, recognizes } = SIDE_FILE_KINDS[option];
    const rename = `Give it a name of its own, as in ${flag} ${example}.`;
    const refuseAny = (what: string, others: readonly (string | number | undefined)[]): void => {
      if (others.some((other) => other !== undefined && isSameFile(file, other)))
        refuseOption(`${flag} ${file} would replace ${what}.`, rename);
    };
    refuseAny(
      "an input",
      inputs.map(({ name, path }) => path ?? descriptorOf(name)),
    );
    if (options.force) continue;
    refuseAny("the file behind standard input", [STDIN]);
    // A descriptor is written where it stands, so /dev/stdout replaces nothing.
    if (descriptorOf(file) !== undefined) continue;
    refuseAny("the file behind standard output", [STDOUT]);
    refuseAny(
      "a recipe",
      program.map((source) => source.file),
    );
    refuseAny("a --udf module", modulePaths(options));
    const head = headOf(file);
    if (head === "" || (head !== undefined && recognizes(head))) continue;
    refuseOption(
      `${flag} ${file} would replace a file that ${head === undefined ? "cannot be read" : `is not ${noun}`}.`,
      `If it is an input, give ${flag} a name first, such as ${example}. If it may be lost, add --force.`,
    );
  }
}
