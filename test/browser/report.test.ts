import fs from "node:fs";
import { expect, test } from "vitest";
import { lines } from "../support/command.js";
import { contrast, luminance, overflows, styleOf, useBrowser } from "./support.js";

const openPage = useBrowser();
const open = (program, stdin, options) => openPage([program, "--null", "NA", "--report"], stdin, options);

const READINGS = fs.readFileSync("fixtures/readings.csv", "utf8");
const REPAIR =
  "temp = nullif(temp, -999); fill temp, humidity linear by station along time; fill region mode";

test.each(["light", "dark"])(
  "text and marks stand out in %s, and by more than their hue",
  async (colorScheme) => {
    const { page, faults } = await open(REPAIR, READINGS, { colorScheme });
    const ground = await luminance(page.locator("section"), "backgroundColor");
    expect(ground > 0.5).toBe(colorScheme === "light");
    for (const selector of [".figures td", ".ticks span", ".sources code", "dd.written", "dd.null"])
      expect(contrast(await luminance(page.locator(selector), "color"), ground)).toBeGreaterThan(4.5);
    const marks = ["kept", "written", "missing"].map((kind) => page.locator(`.plot .${kind}`));
    for (const mark of marks) expect(contrast(await luminance(mark, "stroke"), ground)).toBeGreaterThan(3);
    const [line, dot] = await Promise.all(marks.map((mark) => styleOf(mark, "strokeWidth")));
    expect(parseFloat(dot)).toBeGreaterThan(parseFloat(line) * 3);
    expect(await styleOf(page.locator(".bins .written"), "backgroundImage")).toContain("gradient");
    expect(faults).toEqual([]);
  },
);

test.each([340, 800, 1280])("nothing sticks out or collides at %i pixels", async (width) => {
  const { page } = await open(REPAIR, READINGS, { viewport: { width, height: 800 } });
  expect(await overflows(page)).toBe(false);
  expect((await page.locator(".plot svg").first().boundingBox()).width).toBeGreaterThan(200);
  const collisions = await page.locator(".ticks").evaluateAll((axes) =>
    axes
      .filter((axis) =>
        [...axis.children]
          .map((label) => label.getBoundingClientRect())
          .filter(({ width }) => width > 0)
          .some(({ left }, at, boxes) => at > 0 && left < boxes[at - 1].right),
      )
      .map((axis) => axis.textContent),
  );
  expect(collisions).toEqual([]);
});

test("a column's name leads to its charts, among hundreds", async () => {
  const row = (cell) => Array.from({ length: 400 }, (_, column) => cell(column)).join();
  const records = Array.from({ length: 30 }, (_, at) =>
    row((column) => (at === 1 + (column % 20) ? "" : at)),
  );
  const { page, faults } = await open(
    "fill * forward",
    lines(
      row((column) => `q${column}`),
      ...records,
    ),
  );
  expect(await page.locator("#columns tbody tr").count()).toBe(400);
  await page.getByRole("link", { name: "q42", exact: true }).click();
  const { y } = await page.getByRole("heading", { name: "q42", exact: true }).boundingBox();
  expect(y > 0 && y < 100).toBe(true);
  expect([await overflows(page), faults]).toEqual([false, []]);
});

test("markup in names, values, groups and the program stays text", async () => {
  const [name, value] = ["</title><img src=x onerror=alert(1)>", "'><svg onload=alert(2)>&amp;<!--"];
  const stdin = lines(`g,${name},v`, `${value},${value},1`, `${value},,`);
  const { page, faults } = await open(`fill * except (g) forward by g; w = '<img src=y>"'`, stdin);
  expect(await page.locator(".column h2").allTextContents()).toEqual([name, "v", "w"]);
  expect(await page.locator(".categories tbody th").allTextContents()).toEqual([value, '<img src=y>"']);
  expect(await page.locator(".series h4 b").textContent()).toBe(value);
  expect([await page.locator("img, script").count(), faults]).toEqual([0, []]);
});
