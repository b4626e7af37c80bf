import path from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { folder, nullfix } from "../support/command.js";

/**
 * Starts Chromium for a file of tests. The function that it gives runs the command with a file after its `args`,
 * and opens that. `faults` lists every error, dialog and request for anything but the page.
 */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  });
  afterAll(() => browser?.close());

  return async (args, stdin, options) => {
    const file = path.join(folder(), "page.html");
    expect((await nullfix([...args, file], { stdin })).code).toBe(0);
    const page = await browser.newPage(options);
    onTestFinished(() => page.close());
    const url = pathToFileURL(file).href;
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => faults.push(message.text()));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    page.on("request", (request) => request.url() !== url && faults.push(request.url()));
    await page.goto(url);
    return { page, faults };
  };
}

export const overflows = (page) =>
  page.locator("html").evaluate((root) => root.scrollWidth > root.clientWidth);

export const styleOf = (locator, property) =>
  locator.first().evaluate((element, name) => globalThis.getComputedStyle(element)[name], property);

export async function luminance(locator, property) {
  const colour = await styleOf(locator, property);
  const [red, green, blue] = colour.match(/\d+/g).map((channel) => ((channel / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

export const contrast = (a, b) => (Math.max(a, b) + 0.05) / (Math.min(a, b) + 0.05);
