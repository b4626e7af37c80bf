import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { ALLOWED } from "./allowed.js";
import { compare } from "./compare.js";

const upgrading = fs.readFileSync(new URL("../../docs/upgrading.md", import.meta.url), "utf8");

describe.each(ALLOWED.map((entry) => [entry.name, entry]))("%s", (name, { example }) => {
  test("is a real difference, which no earlier entry explains", async () => {
    expect(await compare(example)).toMatchObject({ same: false, allowedBy: name });
  });

  test("is in docs/upgrading.md", () => expect(upgrading).toContain(name));
});
