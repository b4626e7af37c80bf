// The codecs that come from Node or from a package. Each is loaded when it is first used.
import zlib from "node:zlib";
import { ioError, NullfixError } from "../../../core/errors.js";
import { loadBuiltScript } from "../../../kernel/built-files.js";
import { copyBytes } from "../../../kernel/byte-list.js";
import { loadZstdWasm, type Zstd } from "./zstd-wasm.js";

export type LibraryCodec = "GZIP" | "BROTLI" | "ZSTD";

/** Arrow's default. Higher levels take much longer, and gain little on pages that are encoded already. */
const ZSTD_LEVEL = 1;
/** Brotli's own default takes a hundred times as long. */
const BROTLI_QUALITY = 4;
/** Node's usual 16 KiB would have it join many pieces. */
const CHUNK_SIZE = 1 << 18;

/** What Node has from 22.15. */
interface NativeZstd {
  zstdCompressSync(bytes: Uint8Array, options: { params: Record<number, number> }): Uint8Array;
  zstdDecompressSync(bytes: Uint8Array, options: zlib.ZlibOptions): Uint8Array;
  readonly constants: { readonly ZSTD_c_compressionLevel: number };
}

const limitedTo = (size: number): zlib.ZlibOptions => ({
  maxOutputLength: size,
  chunkSize: Math.min(size + zlib.constants.Z_MIN_CHUNK, CHUNK_SIZE),
});

function nativeZstd(): Zstd | undefined {
  if (!("zstdCompressSync" in zlib)) return undefined;
  const native = zlib as unknown as NativeZstd;
  return {
    compress: (input, level) =>
      native.zstdCompressSync(input, { params: { [native.constants.ZSTD_c_compressionLevel]: level } }),
    decompress: (input, size) => native.zstdDecompressSync(input, limitedTo(size)),
  };
}

/** Much slower, and only for a Node that has neither zstd nor WebAssembly. */
function scriptedZstd(): Zstd {
  const { decompress } = loadBuiltScript("zstd-pages.script") as typeof import("fzstd");
  return {
    compress() {
      throw ioError("UNSUPPORTED_FEATURE", "This Node cannot write zstd, since it has no WebAssembly.", {
        hint: "Add --compression snappy, or use Node 22.15 or later.",
      });
    },
    decompress: (input) => decompress(input),
  };
}

let loaded: Zstd | undefined;
const zstd = (): Zstd => (loaded ??= nativeZstd() ?? loadZstdWasm() ?? scriptedZstd());

/** The result is good until the next call. */
export function compressWith(codec: LibraryCodec, input: Uint8Array): Uint8Array {
  if (codec === "ZSTD") return zstd().compress(input, ZSTD_LEVEL);
  if (codec === "GZIP") return zlib.gzipSync(input);
  return zlib.brotliCompressSync(input, {
    params: { [zlib.constants.BROTLI_PARAM_QUALITY]: BROTLI_QUALITY },
  });
}

/** Fills `output`. False if the input is damaged, or gives more or fewer bytes. */
export function decompressWith(codec: LibraryCodec, input: Uint8Array, output: Uint8Array): boolean {
  const { length: size } = output;
  if (size === 0) return true;
  const inflate = codec === "GZIP" ? zlib.gunzipSync : zlib.brotliDecompressSync;
  const library = codec === "ZSTD" ? zstd() : undefined;
  let bytes: Uint8Array | undefined;
  try {
    bytes = library ? library.decompress(input, size) : inflate(input, limitedTo(size));
  } catch (error) {
    if (error instanceof NullfixError) throw error;
  }
  if (bytes?.length !== size) return false;
  copyBytes(bytes, output);
  return true;
}
