import { fileURLToPath } from "node:url";

export const NULLFIX = [process.execPath, fileURLToPath(new URL("../dist/nullfix.cjs", import.meta.url))];

export const PROGRAMS = {
  select:
    'mobile = coalesce(mobile, home, "none"); amount = zeroifnull(amount); status = nvl2(closed_at, "closed", "open")',
  compute: 'total = zeroifnull(amount) + zeroifnull(fee); name = concat_ws(" ", first, middle, last)',
  forward: "fill city, amount forward",
  grouped: "fill amount forward by city",
  median: "fill amount median",
};
