// Tables of 32-bit hashes, which are much quicker than a Map. A key, never 0, lies just before its value.

export const cellsFor = (keys: number): number => 2 * 2 ** Math.ceil(Math.log2(2 * keys + 2));

/** Where the key is among the first `length` cells, or else the empty cell that it would take. */
export function cellOf(cells: Int32Array, length: number, key: number): number {
  let cell = (key << 1) & (length - 1);
  while (cells[cell] !== key && cells[cell] !== 0) cell = (cell + 2) & (length - 1);
  return cell;
}

/** Used again and again, because making a typed array costs more than filling it. */
let scratch = new Int32Array();

/** For each hash, how often it occurs among them all. */
export function occurrencesOf(hashes: Int32Array): Int32Array {
  const length = cellsFor(hashes.length) | 0;
  if (scratch.length < length) scratch = new Int32Array(length);
  const cells = scratch.fill(0, 0, length);
  const found = new Int32Array(hashes.length);
  for (let index = 0; index < hashes.length; index++) {
    const key = hashes[index] || 1;
    const cell = cellOf(cells, length, key);
    cells[cell] = key;
    cells[cell + 1]++;
    found[index] = cell + 1;
  }
  for (let index = 0; index < hashes.length; index++) found[index] = cells[found[index]];
  return found;
}
