import fs from "node:fs";
import type { Compressor } from "../compression.js";
import { isUtf8Encoding, type Spelling, type TextEncoding } from "../encoding/encoding.js";
import { descriptorOf } from "../names.js";
import { systemError, withSystemError } from "../system-error.js";
import { replaceFile } from "./replace.js";
import type { FileOptions, ByteSink } from "./sink.js";
import { writeAll, writeToFile } from "./write-all.js";

const STDOUT = 1;

/**
 * A regular file appears whole at `commit`, or is left as it was.
 * A FIFO or a device is written as the bytes come.
 */
export async function openFile(path: string, options: FileOptions = {}): Promise<ByteSink> {
  const inherited = descriptorOf(path);
  if (inherited === STDOUT) return standardOutput();
  if (inherited !== undefined) return directSink(path, (bytes) => writeAll(inherited, bytes));
  try {
    const device = process.platform === "win32" && /^(nul|con|\\\\\.\\.*)$/i.test(path);
    const old = device ? undefined : fs.statSync(path, { throwIfNoEntry: false });
    if (!device && (!old || old.isFile())) return replaceFile(path, old, options);
    // Opening a FIFO waits for its reader, so it is done off the main thread.
    const fd = await new Promise<number>((resolve, reject) => {
      fs.open(path, fs.constants.O_WRONLY, (error, opened) => (error ? reject(error) : resolve(opened)));
    });
    return directSink(
      path,
      (bytes) => writeAll(fd, bytes),
      () => fs.closeSync(fd),
    );
  } catch (error) {
    throw systemError(error, "write it", path);
  }
}

export function standardOutput(): ByteSink {
  if (withSystemError("write it", "stdout", () => fs.fstatSync(STDOUT)).isFile())
    return directSink("stdout", (bytes) => writeToFile(STDOUT, bytes));
  // Only the stream can wait for room in a non-blocking pipe, or show UTF-8 on a Windows console.
  let streaming = process.platform === "win32" && process.stdout.isTTY;
  const stream = (bytes: Uint8Array): Promise<void> =>
    new Promise((resolve, reject) => {
      streaming = true;
      process.stdout.write(bytes, (error) => {
        if (!error) return resolve();
        // The stream is about to emit the same error, which would end the process if nobody listened.
        process.stdout.once("error", reject);
        reject(error);
      });
    });
  return directSink("stdout", (bytes) => (streaming ? stream(bytes) : writeAll(STDOUT, bytes, stream)));
}

function directSink(name: string, write: (bytes: Uint8Array) => Promise<void>, close?: () => void): ByteSink {
  let writing = Promise.resolve();
  const commit = async (): Promise<void> => {
    const closing = close;
    close = undefined;
    // A descriptor closed under a write could be given to another file before the write ends.
    if (closing) await writing.finally(() => withSystemError("write it", name, closing));
  };
  return {
    write: (bytes) =>
      (writing = write(bytes).catch((error: unknown) => {
        throw systemError(error, "write it", name);
      })),
    commit,
    // The write may be waiting for a reader that never reads, so this does not wait for it.
    abort: async () => void commit().catch(() => undefined),
  };
}

interface OutputEncoding {
  readonly encoding: TextEncoding;
  /** Those of each input whose bytes the output keeps, added as it is begun. */
  readonly spellings?: (readonly Spelling[])[];
  readonly compressor?: Compressor;
}

/** A sink that takes UTF-8, and hands `sink` the bytes of the output's encoding and compression. */
export async function encodeOutput(
  sink: ByteSink,
  { encoding, spellings, compressor }: OutputEncoding,
): Promise<ByteSink> {
  const packed = (await compressor?.compress(sink)) ?? sink;
  const encoded = isUtf8Encoding(encoding)
    ? packed
    : await (await import("../encoding/encode.js")).encodingSink(packed, encoding.name, spellings);
  return encoding.bom ? bomSink(encoded) : encoded;
}

function bomSink(sink: ByteSink): ByteSink {
  let marked: Promise<void> | undefined;
  const mark = (): Promise<void> => (marked ??= sink.write(Buffer.from("\ufeff")));
  return {
    write: (bytes) => mark().then(() => sink.write(bytes)),
    commit: () => mark().then(() => sink.commit()),
    abort: () => sink.abort(),
  };
}
