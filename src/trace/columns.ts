// Zeroed typed arrays. Short ones are views of a shared slab, as Node's buffers are: an array with memory of its own
// costs ten to twenty times as much to make, and a file of small traces needs millions. Never transfer their `buffer`.

/** A slab stays in memory while any view of it does, so it is kept small. */
const SLAB_BYTES = 32 * 1024;
const MAX_SHARED_BYTES = SLAB_BYTES / 8;

let slab = new ArrayBuffer(SLAB_BYTES);
let used = 0;

/** Returns the offset of free room in `slab`, starting a new slab if the current one is full. */
function reserve(bytes: number): number {
  if (used + bytes > SLAB_BYTES) [slab, used] = [new ArrayBuffer(SLAB_BYTES), 0];
  const at = used;
  used += (bytes + 7) & ~7;
  return at;
}

export function uint8s(length: number): Uint8Array<ArrayBuffer> {
  if (length >= MAX_SHARED_BYTES) return new Uint8Array(length);
  const at = reserve(length);
  return new Uint8Array(slab, at, length);
}

export function int32s(length: number): Int32Array<ArrayBuffer> {
  if (length * 4 >= MAX_SHARED_BYTES) return new Int32Array(length);
  const at = reserve(length * 4);
  return new Int32Array(slab, at, length);
}

export function float64s(length: number): Float64Array<ArrayBuffer> {
  if (length * 8 >= MAX_SHARED_BYTES) return new Float64Array(length);
  const at = reserve(length * 8);
  return new Float64Array(slab, at, length);
}
