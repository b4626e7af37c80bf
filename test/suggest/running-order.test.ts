import { expect, test } from "vitest";
import { inRunningOrder } from "../../src/suggest/running-order.js";
import { printFills } from "../../src/suggest/trials/fill.js";

const [site, temp, at] = ["site", "temp", "at"].map((printed) => ({ facts: { printed } }));
const advice = ({ facts }, fill) => ({ column: facts, steps: [{ fill }] });
const printed = (all) => inRunningOrder(all).map(({ column, steps }) => printFills([steps[0].fill], column));

test("of two columns that read each other, the second loses an axis that its filled key could turn back", () => {
  const both = [
    advice(temp, { method: "nearest", by: [site], along: at }),
    advice(site, { method: "mode", by: [temp] }),
  ];
  expect(printed(both)).toEqual(["fill site mode by temp", "fill temp nearest by site"]);
  expect(printed(both.toReversed())).toEqual([
    "fill temp nearest by site along at",
    "fill site mode by temp",
  ]);
});
