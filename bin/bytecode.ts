// V8 takes saved bytecode on trust: it checks neither the patch release that made it, nor the text of its
// source, nor its bytes, and it crashes on a mismatch. So a file holds the name of the Node that made it, the
// bundle, and the bytecode twice. Comparing copies is quicker than loading a module that can make a checksum.
import fs from "node:fs";

/** The size tells apart two builds of one version, such as a distribution's and the official one. */
const thisNode = (): Buffer =>
  Buffer.from(
    `${process.version} ${process.platform} ${process.arch} ${fs.statSync(process.execPath).size}\n`,
  );

/** The bytecode in `file`, if it is whole and this Node made it from this bundle. */
export function readBytecode(file: string, bundle: Buffer): Buffer | undefined {
  if (!fs.existsSync(file)) return undefined;
  let fd: number | undefined;
  try {
    fd = fs.openSync(file, "r");
    const node = thisNode();
    if (!comesNext(fd, node) || !comesNext(fd, bundle)) return undefined;
    const bytecode = Buffer.allocUnsafeSlow((fs.fstatSync(fd).size - node.length - bundle.length) >> 1);
    const read = fs.readSync(fd, bytecode);
    return read > 0 && read === bytecode.length && comesNext(fd, bytecode) ? bytecode : undefined;
  } catch {
    return undefined;
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}

/** The copies are read through one small buffer, because fresh memory costs more than the reading. */
const scratch = Buffer.allocUnsafeSlow(1 << 16);

function comesNext(fd: number, expected: Buffer): boolean {
  for (let at = 0, count; at < expected.length; at += count) {
    count = fs.readSync(fd, scratch, 0, Math.min(scratch.length, expected.length - at), null);
    if (count === 0 || scratch.compare(expected, at, at + count, 0, count) !== 0) return false;
  }
  return true;
}

/** A file that is cut short, or that two runs write at once, fails the checks of `readBytecode`. */
export function writeBytecode(file: string, bundle: Buffer, bytecode: Buffer): void {
  fs.writeFileSync(file, Buffer.concat([thisNode(), bundle, bytecode, bytecode]), { mode: 0o644 });
}
