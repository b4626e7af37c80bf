import { once } from "node:events";
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { createTransform } from "../../src/exec/transform.js";

const PROGRAM = "b = nvl(b, a)";

function endless() {
  const chunk = Buffer.from("1,\n".repeat(20_000));
  const source = Readable.from(
    (function* () {
      yield "a,b\n";
      for (;;) {
        source.given += chunk.length;
        yield chunk;
      }
    })(),
    { objectMode: false },
  );
  return Object.assign(source, { given: 0 });
}

test("a fault in the program is thrown at once", () => {
  expect(() => createTransform("a = colaesce(a, 1)")).toThrow(/colaesce/);
  expect(() => createTransform("a = nvl(a)")).toThrow(/takes 2/);
  expect(() => createTransform("", { jobs: 0 })).toThrow(/--jobs/);
});

test("each record comes out as soon as it has gone in", async () => {
  const stream = createTransform(PROGRAM).setEncoding("utf8");
  let seen = "";
  stream.on("data", (text) => (seen += text));
  for (const [input, output] of [
    ["a,b\n1,\n2", "a,b\n1,1\n"],
    [",\n", "a,b\n1,1\n2,2\n"],
  ]) {
    stream.write(input);
    await expect.poll(() => seen, { timeout: 30_000 }).toBe(output);
  }
  await once(stream.end(), "end");
});

test("a stalled sink stops the source, and its failure closes the source", async () => {
  const source = endless();
  const sink = new Writable({ write() {} });
  const done = pipeline(source, createTransform(PROGRAM, { jobs: 1 }), sink);
  for (let before = -1; source.given !== before || before === 0; await setTimeout(200)) {
    before = source.given;
    expect(before).toBeLessThan(16 << 20);
  }
  sink.destroy(new Error("gone"));
  await expect(done).rejects.toThrow("gone");
  expect(source.destroyed).toBe(true);
});

test("a slow sink gets every record before a bad one, and none after", async () => {
  let seen = "";
  const sink = new Writable({
    write: (chunk, _, done) => ((seen += chunk), void setTimeout(5).then(() => done())),
    highWaterMark: 1,
  });
  const done = pipeline(
    Readable.from(["a,b\n1,\n2,\n3,\nx,\n5,\n"]),
    createTransform("b = a + 1", { blockSize: 4, jobs: 1 }),
    sink,
  );
  await expect(done).rejects.toMatchObject({ code: "CAST_INVALID_INPUT", line: 5 });
  expect(seen).toBe("a,b\n1,2\n2,3\n3,4\n");
});
