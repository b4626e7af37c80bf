import { ANY_LINE_END, LF_ONLY } from "./line-ends";

const TAB: u8 = 9;
const LF: u8 = 10;
const CR: u8 = 13;
const FULL_STOP: u8 = 46;
const BACKSLASH: u8 = 92;
const EVEN_BITS: u64 = 0x5555555555555555;

/** One bit for each of the 64 bytes at `at` that equals the lanes of `byte`. */
function matches(at: i32, byte: v128): u64 {
  const low =
    i8x16.bitmask(i8x16.eq(v128.load(at), byte)) | (i8x16.bitmask(i8x16.eq(v128.load(at, 16), byte)) << 16);
  const high =
    i8x16.bitmask(i8x16.eq(v128.load(at, 32), byte)) |
    (i8x16.bitmask(i8x16.eq(v128.load(at, 48), byte)) << 16);
  return u64(u32(low)) | (u64(u32(high)) << 32);
}

function either(bytes: v128, a: v128, b: v128): v128 {
  return v128.or(i8x16.eq(bytes, a), i8x16.eq(bytes, b));
}

/** Stores the offsets of the lowest four bits, whether or not there are that many, and gives the other bits. */
function storeFour(out: i32, base: i32, bits: u64): u64 {
  store<i32>(out, base + i32(ctz(bits)));
  bits &= bits - 1;
  store<i32>(out, base + i32(ctz(bits)), 4);
  bits &= bits - 1;
  store<i32>(out, base + i32(ctz(bits)), 8);
  bits &= bits - 1;
  store<i32>(out, base + i32(ctz(bits)), 12);
  return bits & (bits - 1);
}

/** Lists the handles of the `separators` that end `records`, and gives where the list goes on. */
function listEnds(ends: i32, bounds: i32, separators: u64, records: u64): i32 {
  const handle = bounds >> 2;
  store<i32>(ends, handle + i32(popcnt(separators & (records - 1) & ~records)));
  ends += i32(records != 0) << 2;
  for (records &= records - 1; records; records &= records - 1) {
    store<i32>(ends, handle + i32(popcnt(separators & (records - 1) & ~records)));
    ends += 4;
  }
  return ends;
}

/** The same for the offsets of the separators among the 64 bytes at `at`. */
function listBounds(bounds: i32, at: i32, separators: u64): i32 {
  const next = bounds + (i32(popcnt(separators)) << 2);
  separators = inline.always(storeFour(bounds, at, separators));
  separators = inline.always(storeFour(bounds + 16, at, separators));
  separators = inline.always(storeFour(bounds + 32, at, separators));
  separators = inline.always(storeFour(bounds + 48, at, separators));
  for (bounds += 64; separators; bounds += 16) separators = inline.always(storeFour(bounds, at, separators));
  return next;
}

let quotedBreaks: u64 = 0;

/** Whether the last `index` met a line break within a cell. */
export function sawQuotedBreak(): bool {
  return quotedBreaks != 0;
}

/**
 * Indexes the bytes from `start`, where a record begins, to `end`, after which 64 bytes must be zero.
 * From the address `bounds` on, it lists the offset of every delimiter, CR and LF outside quotes. From `ends`
 * on, it lists the handle of the bound that ends each record. It gives the number of records, or -1 if a
 * quote stands anywhere but around a cell: counting quotes then proves nothing.
 *
 * If the text is `aligned`, a tab is a delimiter too, and only one that follows a cell is listed.
 */
function indexQuoted(
  start: i32,
  end: i32,
  bounds: i32,
  ends: i32,
  delimiter: u8,
  quote: u8,
  aligned: bool,
): i32 {
  const delimiters = i8x16.splat(delimiter);
  const quotes = i8x16.splat(quote);
  const feeds = i8x16.splat(LF);
  const returns = i8x16.splat(CR);
  const firstEnd = ends;
  // What the last byte of the previous 64 was: between quotes, a CR, a separator or quote, a closing quote.
  let wasInside: u64 = 0;
  let wasReturn: u64 = 0;
  let wasMark: u64 = 1;
  let wasClosing: u64 = 0;
  let wasSeparator: u64 = 1;
  let stray: u64 = 0;
  let hidden: u64 = 0;

  for (let at = start; at < end; at += 64) {
    let records = inline.always(matches(at, feeds));
    let blanks = inline.always(matches(at, delimiters));
    if (aligned) blanks |= inline.always(matches(at, i8x16.splat(TAB)));
    let separators = blanks | records;
    const rare = v128.or(
      v128.or(
        inline.always(either(v128.load(at), quotes, returns)),
        inline.always(either(v128.load(at, 16), quotes, returns)),
      ),
      v128.or(
        inline.always(either(v128.load(at, 32), quotes, returns)),
        inline.always(either(v128.load(at, 48), quotes, returns)),
      ),
    );
    if (u64(v128.any_true(rare)) | wasInside | wasReturn | wasClosing) {
      const quoteBits = inline.always(matches(at, quotes));
      const returnBits = inline.always(matches(at, returns));
      records = (records & ~((returnBits << 1) | wasReturn)) | returnBits;
      separators |= returnBits;
      let inside = quoteBits ^ (quoteBits << 1);
      inside ^= inside << 2;
      inside ^= inside << 4;
      inside ^= inside << 8;
      inside ^= inside << 16;
      inside ^= (inside << 32) ^ wasInside;
      const marks = separators | quoteBits;
      const closing = quoteBits & ~inside;
      const present: u64 = end - at < 64 ? (u64(1) << u64(end - at)) - 1 : ~u64(0);
      stray |=
        (quoteBits & inside & ~((marks << 1) | wasMark)) | (((closing << 1) | wasClosing) & ~marks & present);
      hidden |= records & inside;
      records &= ~inside;
      separators &= ~inside;
      wasInside = u64(i64(inside) >> 63);
      wasReturn = returnBits >> 63;
      wasClosing = closing >> 63;
      wasMark = marks >> 63;
    } else {
      wasMark = separators >> 63;
    }

    if (aligned) {
      const padding = blanks & ((separators << 1) | wasSeparator);
      wasSeparator = separators >> 63;
      separators &= ~padding;
    }
    ends = inline.always(listEnds(ends, bounds, separators, records));
    bounds = inline.always(listBounds(bounds, at, separators));
  }
  quotedBreaks = hidden;
  return stray ? -1 : (ends - firstEnd) >> 2;
}

export function index(start: i32, end: i32, bounds: i32, ends: i32, delimiter: u8, quote: u8): i32 {
  return inline.always(indexQuoted(start, end, bounds, ends, delimiter, quote, false));
}

export function indexAligned(start: i32, end: i32, bounds: i32, ends: i32, delimiter: u8, quote: u8): i32 {
  return inline.always(indexQuoted(start, end, bounds, ends, delimiter, quote, true));
}

/** The same for a dump, in which a backslash hides the next byte. It gives -1 if it meets `\.`, which may be no record. */
export function indexDump(start: i32, end: i32, bounds: i32, ends: i32, delimiter: u8, lineEnd: i32): i32 {
  const firstEnd = ends;
  let wasEscape: u64 = 0;
  let wasReturn: u64 = 0;
  let hidden: u64 = 0;
  let stops: u64 = 0;
  for (let at = start; at < end; at += 64) {
    // Adding a run's first bit to the run carries to its end, and the parity of the two places tells its length's.
    const backslashes = inline.always(matches(at, i8x16.splat(BACKSLASH))) & ~wasEscape;
    const following = (backslashes << 1) | wasEscape;
    const carried = (backslashes & ~EVEN_BITS & ~following) + backslashes;
    const escaped = (EVEN_BITS ^ (carried << 1)) & following;
    wasEscape = u64(carried < backslashes);
    stops |= inline.always(matches(at, i8x16.splat(FULL_STOP))) & escaped;

    const feeds = inline.always(matches(at, i8x16.splat(LF)));
    let breaks = feeds & ~escaped;
    let records = breaks;
    const allReturns = inline.always(matches(at, i8x16.splat(CR)));
    if (lineEnd != LF_ONLY) {
      let returns = allReturns & ~escaped;
      if (lineEnd != ANY_LINE_END) returns &= inline.always(matches(at + 1, i8x16.splat(LF)));
      const paired = (returns << 1) | wasReturn;
      wasReturn = returns >> 63;
      if (lineEnd != ANY_LINE_END) breaks &= paired;
      records = (breaks & ~paired) | returns;
      breaks |= returns;
    }
    hidden |= (feeds | allReturns) & ~breaks;
    const separators = (inline.always(matches(at, i8x16.splat(delimiter))) & ~escaped) | breaks;
    ends = inline.always(listEnds(ends, bounds, separators, records));
    bounds = inline.always(listBounds(bounds, at, separators));
  }
  quotedBreaks = hidden;
  return stops ? -1 : (ends - firstEnd) >> 2;
}

/** How many line ends (LF, CR or CRLF) lie between two offsets. */
export function countLines(start: i32, end: i32): i32 {
  let count = 0;
  let wasReturn: u64 = 0;
  for (let at = start; at < end; at += 64) {
    const returns = inline.always(matches(at, i8x16.splat(CR)));
    const breaks = (inline.always(matches(at, i8x16.splat(LF))) & ~((returns << 1) | wasReturn)) | returns;
    count += i32(popcnt(end - at < 64 ? breaks << u64(64 - (end - at)) : breaks));
    wasReturn = returns >> 63;
  }
  return count;
}
