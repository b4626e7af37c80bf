// The plain table in other encodings, with its names and places in letters that the encoding is for.
import iconv from "iconv-lite";
import { tableText } from "./rows.js";
import { cached, writeText } from "./tables.js";

const accented = (word) => word.replace(/[aeou]/, (vowel) => ({ a: "ä", e: "é", o: "ø", u: "ü" })[vowel]);
const kana = (word) =>
  word.slice(0, 3).replace(/./g, (letter) => String.fromCharCode(0x3041 + (letter.charCodeAt(0) % 80)));

/** `respell` is given each word that starts with a capital. */
export const ENCODINGS = {
  "utf-16": { respell: accented },
  "windows-1252": { respell: accented },
  shift_jis: { respell: kana },
};

export const encodedTable = (encoding, rows) =>
  cached(`plain-${rows}.${encoding}.csv`, (file) => {
    function* pieces() {
      const encoder = iconv.getEncoder(encoding);
      for (const text of tableText("plain", "csv", rows))
        yield encoder.write(text.replace(/[A-Z][a-z]+/g, ENCODINGS[encoding].respell));
    }
    return writeText(file, pieces());
  });
