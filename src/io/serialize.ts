// A structured clone as bytes. Unlike `v8.serialize`, it copies no typed array, in either direction.
import type { DefaultDeserializer, DefaultSerializer } from "node:v8";

const TYPES = [Uint8Array, Int32Array, Uint32Array, Float64Array];
/** In place of a type: an array that is small or of another type, which is written as Node writes it. */
const INLINE = TYPES.length;
const MIN_SEPARATE = 1 << 12;
const ALIGNMENT = 8;

/** Node documents these methods, but its types leave them out. */
interface HostObjects {
  _writeHostObject(view: ArrayBufferView): void;
  _readHostObject(): ArrayBufferView;
}

/** Loading it takes some milliseconds, which only a run that spills should pay. */
const v8 = (): {
  DefaultSerializer: typeof DefaultSerializer;
  DefaultDeserializer: typeof DefaultDeserializer;
} => process.getBuiltinModule("node:v8");

const padding = (length: number): number => -length & (ALIGNMENT - 1);

/** Pieces to be stored one after another: the large arrays, the rest of the data, and where that starts. */
export function serialize(data: unknown): Uint8Array[] {
  const serializer = new (v8().DefaultSerializer)() as DefaultSerializer & HostObjects;
  const writeInline = serializer._writeHostObject.bind(serializer);
  const pieces: Uint8Array[] = [];
  let size = 0;
  serializer._writeHostObject = (view) => {
    const { buffer, byteOffset, byteLength } = view;
    const type = byteLength < MIN_SEPARATE ? -1 : TYPES.findIndex((each) => view.constructor === each);
    serializer.writeUint32(type < 0 ? INLINE : type);
    if (type < 0) return writeInline(view);
    serializer.writeDouble(size);
    serializer.writeDouble(byteLength / TYPES[type].BYTES_PER_ELEMENT);
    pieces.push(new Uint8Array(buffer, byteOffset, byteLength), new Uint8Array(padding(byteLength)));
    size += byteLength + padding(byteLength);
  };
  serializer.writeHeader();
  serializer.writeValue(data);
  const trailer = Buffer.alloc(8);
  trailer.writeDoubleLE(size);
  return [...pieces, serializer.releaseBuffer(), trailer];
}

/** The typed arrays that come out are views of `bytes`, which must start at a multiple of eight. */
export function deserialize(bytes: Buffer): unknown {
  const rest = bytes.subarray(bytes.readDoubleLE(bytes.length - 8), -8);
  const deserializer = new (v8().DefaultDeserializer)(rest) as DefaultDeserializer & HostObjects;
  const readInline = deserializer._readHostObject.bind(deserializer);
  deserializer._readHostObject = () => {
    const type = deserializer.readUint32();
    if (type === INLINE) return readInline();
    return new TYPES[type](
      bytes.buffer as ArrayBuffer,
      bytes.byteOffset + deserializer.readDouble(),
      deserializer.readDouble(),
    );
  };
  deserializer.readHeader();
  return deserializer.readValue();
}
