import { readText } from "../../../kernel/assembly/cells";
import { NEXT_BYTE, SPELLED } from "../../../kernel/assembly/layout";
import { copyBytes, sizeOf, TEMPORARY } from "../../../kernel/assembly/registers";
import { claim, endOf, hasRoom, startOf } from "../../../kernel/assembly/spans";
import { allowBreaks, isContainer, skipContainer } from "../../json/assembly/scan";

/** A scratch handle to the cell's text if that is one valid JSON array or object, with nothing around it; or else 0. */
export function jsonInCell(cell: i32): i32 {
  const text = readText(TEMPORARY, cell);
  if (!text || !hasRoom(sizeOf(text))) return 0;
  const start = load<i32>(NEXT_BYTE);
  const end = copyBytes(start, startOf(text), endOf(text));
  store<u8>(end, 0);
  allowBreaks(true);
  return isContainer(start) && skipContainer(start, 1) == usize(end) ? claim(start, end, SPELLED) : 0;
}
