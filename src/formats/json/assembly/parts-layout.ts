// What parts.ts shares with ../part-finder.ts. Both AssemblyScript and JavaScript read this file.

/** The words of a route. After them come two for each level: a `Level`'s kind or a name's size, and the name's offset. */
export const LEVEL_COUNT = 0;
export const LENIENT_FROM = 1;
export const ONLY_NULLS = 2;
export const LEVELS = 3;

export const ELEMENTS = -1;
export const ANY_FIELD = -2;

/**
 * The words of a listed part, after the two that make it a handle. Its trail has a word for each level: an element's
 * index, or the address of a member's key.
 */
export const EDIT = 2;
export const KEY = 3;
export const TRAIL = 4;

/** An edit is one of these, or the handle of the new value. */
export const KEEP = 0;
export const REMOVE = -1;

/** In place of a key's address: the member is absent, from an object that has no other or from one that has. */
export const ABSENT_ALONE = 1;
export const ABSENT = 2;
