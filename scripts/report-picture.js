// Redraws docs/report.png. It needs a build, and Chromium at /usr/bin/chromium or $CHROMIUM.
//
//   node scripts/report-picture.js
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { run } from "#dist/index.js";

const WIDTH = 1120;
const MARGIN = 14;

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-picture-"));
const report = path.join(folder, "report.html");
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  args: ["--disable-lcd-text"],
});
try {
  await run({
    program: "fill temp, humidity linear by station along time; fill region mode by station",
    inputs: ["fixtures/readings.csv"],
    null: ["NA", "-999"],
    output: path.join(folder, "clean.csv"),
    report,
  });
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 800 } });
  await page.goto(pathToFileURL(report).href);
  const { y, height } = await page.locator(".column").first().boundingBox();
  const clip = { x: 0, y: 0, width: WIDTH, height: y + height + MARGIN };
  await page.screenshot({ path: "docs/report.png", fullPage: true, clip });
} finally {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
}
