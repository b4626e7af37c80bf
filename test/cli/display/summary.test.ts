import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { formatSummary } from "../../../src/cli/display/summary.js";
import { run } from "../../../src/exec/run.js";
import { folder, lines, nullfix } from "../../support/command.js";

const PHONE = 'phone = coalesce(mobile, home, "none")';
const CONTACTS = lines("mobile,home,n", "1,,", "2,9,5", "3,,", ",8,", ",,");

test("--summary, --summary-json and run() tell of the same changes", async () => {
  const cwd = folder({ "in.csv": CONTACTS });
  const program = `${PHONE}; fill n forward limit 2; where phone <> 'none'`;
  const { stderr } = await nullfix([program, "in.csv", "-q", "--summary", "--summary-json", "s.json"], {
    cwd,
  });
  expect(stderr).toBe(
    lines(
      PHONE,
      "  5 cells changed, 0 nulls remain",
      '  from mobile 60%, home 20%, "none" 20%',
      "fill n forward limit 2",
      "  2 cells changed, 2 nulls remain",
      "  from forward 100%",
      "where phone <> 'none'",
      "  0 cells changed",
      "5 records read, 4 written, 1 dropped, 0 rejected",
    ),
  );
  const summary = await run({
    program,
    inputs: [path.join(cwd, "in.csv")],
    output: path.join(cwd, "out.csv"),
  });
  expect(JSON.parse(fs.readFileSync(path.join(cwd, "s.json"), "utf8"))).toEqual(summary);
  expect(summary.statements.map(({ changed }) => changed)).toEqual([5, 2, 0]);
});

test("a rare source never rounds to nothing, and a statement stays on its line", () => {
  const sources = [
    { source: "a", count: 9999 },
    { source: "'\x07'", count: 1 },
  ];
  const statements = [{ statement: "x =\n  nvl(a, '\x07')", changed: 10_000, nulls: 1, sources }];
  expect(formatSummary({ read: 1, written: 1, dropped: 0, rejected: 0, statements })).toContain(
    lines("x = nvl(a, '\\x07')", "  10,000 cells changed, 1 null remains", "  from a >99%, '\\x07' <1%"),
  );
});
