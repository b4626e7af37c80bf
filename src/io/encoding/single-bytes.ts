import { isAscii } from "node:buffer";

const NONE = -1;

/**
 * The characters that an encoding spells in one byte, as tables. Text of only those needs no check that it
 * comes back, and no string. Each method gives undefined for any other text.
 */
export class SingleBytes {
  private readonly points = new Int32Array(256).fill(NONE);
  private readonly bytes = new Int16Array(1 << 16).fill(NONE);
  private readonly keepsAscii: boolean;

  /** `characterOf` gives what a byte stands for by itself, if that is written back as the same byte. */
  constructor(characterOf: (byte: number) => string | undefined) {
    for (let byte = 0; byte < 256; byte++) {
      const character = characterOf(byte);
      if (character?.length === 1) this.bytes[(this.points[byte] = character.charCodeAt(0))] = byte;
    }
    this.keepsAscii = this.points.subarray(0, 0x80).every((point, byte) => point === byte);
  }

  toUtf8(source: Buffer): Buffer | undefined {
    if (this.keepsAscii && isAscii(source)) return source;
    const { points } = this;
    const target = Buffer.allocUnsafe(source.length * 3);
    let end = 0;
    for (let at = 0; at < source.length; at++) {
      const point = points[source[at]];
      if (point === NONE) return undefined;
      if (point >= 0x800) {
        target[end++] = 0xe0 | (point >> 12);
        target[end++] = 0x80 | ((point >> 6) & 0x3f);
      } else if (point >= 0x80) target[end++] = 0xc0 | (point >> 6);
      target[end++] = point < 0x80 ? point : 0x80 | (point & 0x3f);
    }
    return target.subarray(0, end);
  }

  /** The source must be valid UTF-8. */
  fromUtf8(source: Buffer): Buffer | undefined {
    if (this.keepsAscii && isAscii(source)) return source;
    const { bytes } = this;
    const target = Buffer.allocUnsafe(source.length);
    let end = 0;
    for (let at = 0; at < source.length;) {
      let point = source[at++];
      if (point >= 0xf0) return undefined;
      if (point >= 0xe0)
        point = ((point & 0x0f) << 12) | ((source[at++] & 0x3f) << 6) | (source[at++] & 0x3f);
      else if (point >= 0x80) point = ((point & 0x1f) << 6) | (source[at++] & 0x3f);
      if (bytes[point] === NONE) return undefined;
      target[end++] = bytes[point];
    }
    return target.subarray(0, end);
  }
}
