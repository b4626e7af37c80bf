import zlib from "node:zlib";
import type { ByteSource } from "../../formats/feed.js";
import { ioError } from "../../core/errors.js";
import { readAhead } from "../../core/read-ahead.js";
import { errorCode } from "../system-error.js";

/** zlib's thread stands still after each chunk until the main one has a moment for it, so chunks are large. */
const INFLATED_SIZE = 1 << 22;
/** Reads grow from the first to the last size, so that a look at the header inflates little. */
const [FIRST_READ, MAX_READ] = [1 << 15, 1 << 20];

/** The content of every member in turn. zlib works on the next chunks while one is being used. */
export const gunzip = (source: ByteSource, file: string): AsyncGenerator<Uint8Array> =>
  readAhead(inflate(source, file), () => 3);

async function* inflate(source: ByteSource, file: string): AsyncGenerator<Uint8Array> {
  const stream = zlib.createGunzip({ chunkSize: INFLATED_SIZE });
  const memory = Buffer.allocUnsafeSlow(MAX_READ);
  let wake = (): void => undefined;
  for (const event of ["readable", "error", "end"]) stream.on(event, () => wake());
  try {
    for (let count = -1, total = 0; count !== 0;) {
      count = await source.read(memory.subarray(0, FIRST_READ + total));
      total += count;
      let consumed = false;
      if (count === 0) stream.end();
      else {
        stream.write(memory.subarray(0, count), () => {
          consumed = true;
          wake();
        });
      }
      for (;;) {
        const chunk = stream.read() as Buffer | null;
        if (chunk) yield chunk;
        else if (stream.errored) throw damaged(stream.errored, file);
        else if (consumed || stream.readableEnded) break;
        else await new Promise<void>((resolve) => (wake = resolve));
      }
      const unused = total - stream.bytesWritten;
      if (unused > 0)
        return await expectPadding(source, memory, memory.subarray(count - unused, count), file);
    }
  } finally {
    stream.destroy();
  }
}

/** zlib stops without a word at a zero after a member, whatever follows it. */
async function expectPadding(source: ByteSource, memory: Buffer, rest: Buffer, file: string): Promise<void> {
  for (; rest.length > 0; rest = memory.subarray(0, await source.read(memory))) {
    if (rest.some((byte) => byte !== 0)) throw damaged(new Error("other bytes follow its end"), file);
  }
}

function damaged(cause: Error, file: string): Error {
  const fault = errorCode(cause) === "Z_BUF_ERROR" ? "truncated" : "damaged";
  return ioError("MALFORMED_GZIP", `The gzip data is ${fault}: ${cause.message}.`, {
    file,
    cause,
    hint: "Copy or download the file again. `gzip -t` checks it.",
  });
}
