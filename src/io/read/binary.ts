import { ioError } from "../../core/errors.js";
import { formatBySignature, FORMATS } from "../../formats/registry.js";
import { extensionOf } from "../names.js";

const SAVE = "Save the sheet as CSV, and give that file.";
const EXPORT = "Export the data as CSV, JSON or Parquet first.";
const unpack = (command: string): string => `Unpack it on the way in: ${command} FILE | nullfix …`;

type BinaryKind = readonly [what: string, hint: string];

const WORKBOOK: BinaryKind = ["an Excel workbook (.xlsx)", SAVE];
const ENCRYPTED_PARQUET: BinaryKind = [
  "an encrypted Parquet file",
  "Decrypt it with a tool that has its keys.",
];
const ZIP: BinaryKind = [
  "a zip archive, or a workbook such as .xlsx",
  `${unpack("unzip -p")} Save a sheet as CSV.`,
];

/** No signature here is a likely start of a header. */
const SIGNATURES: readonly (readonly [start: string, ...BinaryKind])[] = [
  ["\xd0\xcf\x11\xe0", "an Excel workbook (.xls) or another Office file", SAVE],
  ["\x28\xb5\x2f\xfd", "compressed twice, the first time with zstd", unpack("zstd -dc")],
  ["\xfd7zXZ", "compressed with xz", unpack("xz -dc")],
  ["\x04\x22\x4d\x18", "compressed with LZ4", unpack("lz4 -dc")],
  ["\x1f\x8b", "compressed twice, the first time with gzip", unpack("gzip -dc")],
  ["7z\xbc\xaf", "a 7-Zip archive", unpack("7z e -so")],
  ["Rar!\x1a", "a RAR archive", unpack("unrar p -inul")],
  ["%PDF-", "a PDF document", EXPORT],
  ["SQLite format 3\0", "an SQLite database", EXPORT],
  ["Obj\x01", "an Avro file", EXPORT],
  ["ARROW1\0", "an Arrow (Feather) file", EXPORT],
  ["PARE\x15", ...ENCRYPTED_PARQUET],
  ["\x89PNG", "a PNG image", EXPORT],
  ["\xff\xd8\xff", "a JPEG image", EXPORT],
  ["\x7fELF", "a program", EXPORT],
];

/** Throws if the first line shows a kind of file that is known and cannot be read. */
export function refuseKnownBinary(line: string, file: string): void {
  const kind = kindOf(line, extensionOf(file));
  if (kind) throw binaryFile(file, kind);
}

function kindOf(line: string, extension: string): BinaryKind | undefined {
  if (line.startsWith("PK\x03\x04") || line.startsWith("PK\x05\x06")) {
    if (extension === "ods") return ["an OpenDocument spreadsheet (.ods)", SAVE];
    return extension.startsWith("xls") || line.includes("xl/") ? WORKBOOK : ZIP;
  }
  if (/^BZh\d1AY&SY/.test(line)) return ["compressed with bzip2", unpack("bzip2 -dc")];
  if (line.startsWith("ustar", 257) && line.includes("\0")) return ["a tar archive", unpack("tar -xOf")];
  if (line.startsWith("ORC") && extension === "orc") return ["an ORC file", EXPORT];
  // An encrypted page starts with its length, in four bytes.
  if (/^PAR[1E]/.test(line) && line[7] === "\0" && !formatBySignature(line)) return ENCRYPTED_PARQUET;
  const format = formatBySignature(line);
  if (format) return [`a ${FORMATS[format].title} file`, `Read it with --from ${format}.`];
  const found = SIGNATURES.find(([start]) => line.startsWith(start));
  return found && [found[1], found[2]];
}

export const unknownBinary = (file: string): Error =>
  binaryFile(file, [
    "a binary file: its first line holds a zero byte",
    "If it is text after all, name its encoding with --encoding.",
  ]);

const binaryFile = (file: string, [what, hint]: BinaryKind): Error =>
  ioError("BINARY_INPUT", `The input is not text. It is ${what}.`, { file, hint });
