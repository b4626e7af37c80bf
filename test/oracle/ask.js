// Prints live Spark's answers to the expressions on standard input, one a line.
import { text } from "node:stream/consumers";
import { askSpark } from "./spark.js";

const expressions = (await text(process.stdin)).split("\n").filter((line) => line.trim() !== "");
const { answers } = await askSpark(expressions);
for (const [i, { ansi, legacy }] of answers.entries()) {
  const [first, second] = [JSON.stringify(ansi), JSON.stringify(legacy)];
  console.log(`${expressions[i]} => ${first}${first === second ? "" : `  legacy: ${second}`}`);
}
