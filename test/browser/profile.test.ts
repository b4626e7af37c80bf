import { expect, test } from "vitest";
import { lines } from "../support/command.js";
import { contrast, luminance, overflows, useBrowser } from "./support.js";

const SMALL = lines("id,age,city", "1,,Oslo", "2,NA,", "3,41,", "4,,");
const row = (cell) => Array.from({ length: 2000 }, (_, column) => cell(column)).join();
const WIDE = lines(
  row((column) => `q${column}`),
  ...Array.from({ length: 40 }, (_, record) => row((column) => (column > 1000 + record * 20 ? "" : 1))),
);

const openPage = useBrowser();
const open = (stdin, options) => openPage(["profile", "--html"], stdin, options);
const names = (page) => page.locator("#columns tbody th").allTextContents();

test.each(["light", "dark"])("every kind of text stands out in %s", async (colorScheme) => {
  const { page, faults } = await open(SMALL, { colorScheme });
  const ground = await luminance(page.locator("section").first(), "backgroundColor");
  expect(ground > 0.5).toBe(colorScheme === "light");
  for (const selector of ["tbody th", "td.soft", "code.suspect", "dd.null"]) {
    const ink = await luminance(page.locator(selector).first(), "color");
    expect(contrast(ink, ground)).toBeGreaterThan(4.5);
  }
  expect(faults).toEqual([]);
});

test.each([380, 800, 1280])("the matrix and the bars draw the nulls at %i pixels", async (width) => {
  const { page } = await open(SMALL, { viewport: { width, height: 800 }, javaScriptEnabled: width !== 800 });
  const strip = await page.locator("#c2 .strip").boundingBox();
  const [left, length] = await page
    .locator("#c2 path")
    .evaluate((run) => [run.getBBox().x, run.getBBox().width]);
  expect([left, length, strip.width > 100]).toEqual([1, 3, true]);
  expect(await page.locator("#c2 .bar i").getAttribute("style")).toBe("width:75.00%");
  expect(await overflows(page)).toBe(false);
});

test("2,000 columns can be taken in at a glance, searched and ordered", async () => {
  const { page, faults } = await open(WIDE);
  expect(await names(page)).toHaveLength(2000);
  expect(await overflows(page)).toBe(false);
  await page.getByLabel("Hide full columns").check();
  await page.getByLabel("Order").selectOption("nulls");
  const ordered = await names(page);
  expect([ordered.length, ordered[0]]).toEqual([999, "q1781"]);
  await page.getByLabel("Find a column").fill("Q1234");
  expect(await names(page)).toEqual(["q1234"]);
  await page.locator('.overview a[href="#c800"] rect').click();
  const { y } = await page.locator("#c800").boundingBox();
  expect(y > 0 && y < page.viewportSize().height).toBe(true);
  expect(faults).toEqual([]);
});

test("markup in the data stays text", async () => {
  const headings = ["</script><img src=x onerror=alert(1)>", "'><svg onload=alert(2)>", "&amp;<!--"];
  const { page, faults } = await open(lines(headings.join(), "1,,", "NA,,2"));
  expect(await names(page)).toEqual(headings);
  expect(await page.locator("img").count()).toBe(0);
  expect(faults).toEqual([]);
});

test("the button copies the command", async () => {
  const { page } = await open(SMALL, { permissions: ["clipboard-read", "clipboard-write"] });
  await page.getByRole("button", { name: "Copy" }).click();
  await page.getByRole("button", { name: "Copied" }).waitFor();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    "nullfix '' --null-in age=NA --schema 'id int, age int'",
  );
});
