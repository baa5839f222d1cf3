export const MAGIC = 1995;
/** Marks a frame whose byte count has 8 bytes. */
export const LARGE_MAGIC = 2023;
/** Up to this many atoms are stored as plain floats. */
export const MOST_PLAIN_ATOMS = 9;

// Where the fields of a frame start.
export const ATOMS = 4;
export const STEP = 8;
export const TIME = 12;
export const BOX = 16;
export const ATOMS_AGAIN = 52;
export const PRECISION = 56;
export const BOUNDS = 60;
export const LEVEL = 84;
export const BYTE_COUNT = 88;
export const LONGEST_HEADER = 96;
