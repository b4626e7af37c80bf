import type { Transform } from "node:stream";
import zlib from "node:zlib";
import { ioError } from "../../core/errors.js";
import { loadZstdWasm } from "../../formats/parquet/pages/zstd-wasm.js";
import { copyBytes } from "../../kernel/byte-list.js";
import type { ByteSink } from "./sink.js";

/** Chunks are cut by size alone, so the output does not depend on the blocks or the threads. */
const CHUNK_SIZE = 1 << 22;
/** zstd's own default. */
const LEVEL = 3;
const MAGIC = Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd);
/** In the byte after the magic number. */
const HAS_CHECKSUM = 4;

/** What follows a chunk: more, the end, or nothing because the run has failed. */
type Sequel = "more" | "end" | "failure";

/** Gives a chunk's compressed bytes. After a failure they end within a frame, so that no reader calls them complete. */
type Encoder = (chunk: Uint8Array, sequel: Sequel) => Promise<Uint8Array>;

/** What Node has from 22.15. */
interface NativeZstd {
  createZstdCompress(options: zlib.BrotliOptions): Transform & zlib.Zlib;
  readonly constants: Record<"ZSTD_c_compressionLevel" | "ZSTD_c_checksumFlag", number>;
}

/** One frame, made off the main thread. */
function nativeEncoder(): Encoder {
  const { createZstdCompress, constants } = zlib as unknown as NativeZstd;
  const params = { [constants.ZSTD_c_compressionLevel]: LEVEL, [constants.ZSTD_c_checksumFlag]: 1 };
  const stream = createZstdCompress({ params, chunkSize: CHUNK_SIZE });
  const made: Buffer[] = [];
  let fail: (error: Error) => void;
  stream.on("data", (bytes: Buffer) => made.push(bytes)).on("error", (error) => fail(error));
  return (chunk, sequel) =>
    new Promise((resolve, reject) => {
      const done = (): void => resolve(Buffer.concat(made.splice(0)));
      fail = reject;
      if (sequel === "end") return void stream.end(chunk).once("end", done);
      stream.write(chunk);
      stream.flush(done);
    });
}

/** A frame for each chunk, as pzstd writes. The WebAssembly has no streams, and adds no checksum. */
async function wasmEncoder(): Promise<Encoder> {
  const zstd = loadZstdWasm();
  if (!zstd) {
    throw ioError("UNSUPPORTED_FEATURE", "This Node cannot write zstd, since it cannot run WebAssembly.", {
      hint: "Pipe the output to zstd, or use Node 22.15 or later.",
    });
  }
  const { h64Raw } = await (await import("xxhash-wasm")).default();
  return async (chunk, sequel) => {
    const checksum = Buffer.alloc(4);
    checksum.writeUInt32LE(Number(BigInt.asUintN(32, h64Raw(chunk))));
    const frame = Buffer.concat([
      zstd.compress(chunk, LEVEL),
      checksum,
      ...(sequel === "failure" ? [MAGIC] : []),
    ]);
    frame[MAGIC.length] |= HAS_CHECKSUM;
    return frame;
  };
}

export async function zstdSink(sink: ByteSink): Promise<ByteSink> {
  const encode = "createZstdCompress" in zlib ? nativeEncoder() : await wasmEncoder();
  // One chunk is filled while the other is compressed.
  let [chunk, spare] = [Buffer.allocUnsafeSlow(CHUNK_SIZE), Buffer.allocUnsafeSlow(CHUNK_SIZE)];
  let encoding: Promise<Uint8Array> | undefined;
  let filled = 0;
  let idle = true;

  async function endChunk(sequel: Sequel): Promise<void> {
    idle = false;
    const earlier = await encoding;
    encoding = encode(chunk.subarray(0, filled), sequel);
    encoding.catch(() => undefined);
    [chunk, spare, filled] = [spare, chunk, 0];
    if (earlier) await sink.write(earlier);
    if (sequel === "more") idle = true;
    else await sink.write(await encoding);
  }

  return {
    async write(bytes) {
      for (let done = 0; done < bytes.length;) {
        if (filled === CHUNK_SIZE) await endChunk("more");
        const part = bytes.subarray(done, done + CHUNK_SIZE - filled);
        copyBytes(part, chunk, filled);
        done += part.length;
        filled += part.length;
      }
    },
    async commit() {
      await endChunk("end");
      await sink.commit();
    },
    async abort() {
      // A pipe's reader gets the records written so far.
      if (idle) await endChunk("failure").catch(() => undefined);
      await sink.abort();
    },
  };
}
