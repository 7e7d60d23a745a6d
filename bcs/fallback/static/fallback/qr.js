/** A QR code (ISO/IEC 18004) in byte mode at level M: all that the offline form needs. */

// By version: correction bytes in a block, blocks, and the step between alignment patterns.
const VERSIONS = [
  [10, 1, 0],
  [16, 1, 12],
  [26, 1, 16],
  [18, 2, 20],
  [24, 2, 24],
  [16, 4, 28],
  [18, 4, 16],
  [22, 4, 18],
  [22, 5, 20],
  [26, 5, 22],
  [30, 5, 24],
  [22, 8, 26],
  [22, 9, 28],
  [24, 9, 20],
];
// Any mask is valid, and the standard's scoring of all eight would double this file.
const MASK = 0;

/** @typedef {(boolean | undefined)[][]} Grid dark or light; undefined where nothing is drawn yet */

/**
 * @param {Uint8Array} bytes at most 362
 * @returns {Grid}
 */
export function qrModules(bytes) {
  for (const [index, [correction, blocks, step]] of VERSIONS.entries()) {
    const grid = fixedPatterns(index + 1, step);
    const cells = freeCells(grid);
    const data = dataBytes(bytes, index + 1, (cells.length >> 3) - correction * blocks);
    if (!data) continue;
    const stream = interleaved(data, blocks, correction);
    cells.forEach(([row, column], bit) => {
      const isSet = (((stream[bit >> 3] ?? 0) >> (7 - (bit & 7))) & 1) === 1;
      grid[row][column] = isSet !== ((row + column) % 2 === 0);
    });
    return grid;
  }
  throw new RangeError("Too much for the form's QR code");
}

/**
 * @param {number} version
 * @param {number} step
 */
function fixedPatterns(version, step) {
  const size = 17 + 4 * version;
  /** @type {Grid} */
  const grid = Array.from({ length: size }, () => Array(size).fill(undefined));
  /** @type {(row: number, column: number, rings: number[]) => void} */
  const target = (row, column, rings) => {
    const reach = rings.length - 1;
    for (let y = Math.max(row - reach, 0); y <= Math.min(row + reach, size - 1); y++) {
      for (let x = Math.max(column - reach, 0); x <= Math.min(column + reach, size - 1); x++) {
        grid[y][x] = rings[Math.max(Math.abs(y - row), Math.abs(x - column))] === 1;
      }
    }
  };
  const finder = [1, 1, 0, 1, 0];
  target(3, 3, finder);
  target(3, size - 4, finder);
  target(size - 4, 3, finder);
  const centres = [6];
  for (let at = size - 7; step && at > 6; at -= step) centres.push(at);
  for (const row of centres) {
    for (const column of centres) {
      if (grid[row][column] === undefined) target(row, column, [1, 0, 1]);
    }
  }
  for (let at = 8; at < size - 8; at++) grid[6][at] = grid[at][6] = at % 2 === 0;

  const format = withRemainder(MASK, 0x537, 10) ^ 0x5412; // level M is 00
  for (let bit = 0; bit < 15; bit++) {
    const isDark = ((format >> bit) & 1) === 1;
    grid[bit < 6 ? bit : bit < 8 ? bit + 1 : size - 15 + bit][8] = isDark;
    grid[8][bit < 8 ? size - 1 - bit : bit === 8 ? 7 : 14 - bit] = isDark;
  }
  grid[size - 8][8] = true;
  const named = withRemainder(version, 0x1f25, 12);
  for (let bit = 0; version >= 7 && bit < 18; bit++) {
    const [near, far] = [Math.floor(bit / 3), size - 11 + (bit % 3)];
    grid[near][far] = grid[far][near] = ((named >> bit) & 1) === 1;
  }
  return grid;
}

/**
 * The value followed by its BCH check bits.
 * @param {number} value
 * @param {number} generator
 * @param {number} degree
 */
function withRemainder(value, generator, degree) {
  let rest = value << degree;
  while (rest >> degree) rest ^= generator << (Math.clz32(generator) - Math.clz32(rest));
  return (value << degree) | rest;
}

/**
 * In the order of writing: pairs of columns from the right, up and down in turn.
 * @param {Grid} grid
 */
function freeCells(grid) {
  const cells = [];
  const rows = [...grid.keys()];
  for (let right = grid.length - 1; right > 0; right -= right === 8 ? 3 : 2) {
    for (const row of rows.reverse()) cells.push([row, right], [row, right - 1]);
  }
  return cells.filter(([row, column]) => grid[row][column] === undefined);
}

/**
 * Mode, length, content and padding; null when the content does not fit.
 * @param {Uint8Array} bytes
 * @param {number} version
 * @param {number} capacity
 */
function dataBytes(bytes, version, capacity) {
  const length = version < 10 ? [bytes.length] : [bytes.length >> 8, bytes.length & 255];
  // The mode takes half a byte, so all that follows is shifted by as much.
  const shifted = [0b0100, ...length, ...bytes];
  const data = shifted.map((byte, at) => ((byte << 4) & 255) | ((shifted[at + 1] ?? 0) >> 4));
  if (data.length > capacity) return null;
  const padding = Array.from({ length: capacity - data.length }, (_, at) => (at % 2 ? 17 : 236));
  return [...data, ...padding];
}

/**
 * @param {number[]} data
 * @param {number} count of blocks
 * @param {number} correction bytes in each
 */
function interleaved(data, count, correction) {
  const rest = [...data];
  const blocks = Array.from({ length: count }, (_, at) =>
    rest.splice(0, Math.floor(rest.length / (count - at))),
  );
  const checks = blocks.map((block) => reedSolomon(block, correction));
  return [blocks, checks].flatMap((lists) =>
    lists[count - 1].flatMap((_, at) => lists.flatMap((list) => list.slice(at, at + 1))),
  );
}

/**
 * @param {number[]} block
 * @param {number} degree
 */
function reedSolomon(block, degree) {
  let generator = [1];
  for (let root = 1; generator.length <= degree; root = times(root, 2)) {
    const before = generator;
    generator = [...before, 0].map((term, at) => term ^ times(before[at - 1] ?? 0, root));
  }
  let rest = Array(degree).fill(0);
  for (const byte of block) {
    const factor = byte ^ rest[0];
    rest = [...rest.slice(1), 0].map((term, at) => term ^ times(generator[at + 1], factor));
  }
  return rest;
}

/**
 * Multiplication in GF(256).
 * @param {number} a
 * @param {number} b
 * @returns {number}
 */
function times(a, b) {
  if (!b) return 0;
  return (b & 1 ? a : 0) ^ times(a & 128 ? (a << 1) ^ 0x11d : a << 1, b >> 1);
}
