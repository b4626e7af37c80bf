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
  try {
    if (!fs.existsSync(file)) return undefined;
    const saved = fs.readFileSync(file);
    let at = 0;
    const take = (length: number): Buffer => saved.subarray(at, (at += length));
    for (const expected of [thisNode(), bundle])
      if (!take(expected.length).equals(expected)) return undefined;
    const bytecode = take((saved.length - at) >> 1);
    return bytecode.length > 0 && bytecode.equals(saved.subarray(at)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

/** A file that is cut short, or that two runs write at once, fails the checks of `readBytecode`. */
export function writeBytecode(file: string, bundle: Buffer, bytecode: Buffer): void {
  fs.writeFileSync(file, Buffer.concat([thisNode(), bundle, bytecode, bytecode]), { mode: 0o644 });
}
