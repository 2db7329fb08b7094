// Writes the output columns, one span after another. A function that returns false declines the span.
import { MAX_RECORDS, MAX_REFERENCES, Place, PLACES } from '../protocol';

const COLUMN_BYTES = MAX_RECORDS * 4;
const REFERENCE_COLUMN_BYTES = MAX_REFERENCES * 4;

export const RECORDS = memory.data(PLACES * COLUMN_BYTES, 16);
export const REFERENCES = memory.data(3 * REFERENCE_COLUMN_BYTES, 16);

/** The index of the span being read, which is also the count of finished spans. */
export let index = 0;
let referenceCount = 0;
let earlierReferences = 0;
let referenceId: u64 = 0;
let hasEnd = false;
let startTime: u64 = 0;
let endTime: u64 = 0;

function get(place: Place): i32 {
  return load<i32>(RECORDS + place * COLUMN_BYTES + index * 4);
}

function set(place: Place, number: i32): void {
  store<i32>(RECORDS + place * COLUMN_BYTES + index * 4, number);
}

function setFloat(place: Place, number: f64): void {
  store<f64>(RECORDS + place * COLUMN_BYTES + index * 8, number);
}

/** `references` is how many the input has had before. */
export function clearRecords(references: i32): void {
  index = referenceCount = 0;
  earlierReferences = references;
  memory.fill(RECORDS, 0, Place.ReferencesEnd * COLUMN_BYTES);
}

/** Writes `number` to the column `place` of the finished spans from `first` on. */
export function noteSince(first: i32, place: Place, number: i32): void {
  for (let at = first; at < index; at++) store<i32>(RECORDS + place * COLUMN_BYTES + at * 4, number);
}

export function openRecord(): bool {
  if (index == MAX_RECORDS) return false;
  setFloat(Place.StartSeconds, NaN);
  setFloat(Place.Duration, NaN);
  hasEnd = false;
  startTime = referenceId = 0;
  return true;
}

export function note(place: Place, number: i32): bool {
  const old = get(place);
  if (place != Place.Flags && old != 0 && old != number) return false;
  set(place, old | number);
  return true;
}

export function noteId(id: u64, digits: i32): void {
  set(Place.IdHigh, <i32>(id >> 32));
  set(Place.IdLow, <i32>id);
  set(Place.IdDigits, digits);
}

export function noteReferenceId(id: u64): void {
  referenceId = id;
}

export function closeReference(): bool {
  if (referenceId != 0) {
    if (referenceCount == MAX_REFERENCES) return false;
    const at = REFERENCES + referenceCount++ * 4;
    store<i32>(at, <i32>(referenceId >> 32));
    store<i32>(at + REFERENCE_COLUMN_BYTES, <i32>referenceId);
    store<i32>(at + 2 * REFERENCE_COLUMN_BYTES, get(Place.FollowsFrom));
  }
  referenceId = 0;
  set(Place.FollowsFrom, 0);
  return true;
}

export function noteStart(seconds: u64, nanos: u64): void {
  startTime = seconds * 1_000_000_000 + nanos;
  setFloat(Place.StartSeconds, <f64>seconds);
  set(Place.StartNanos, <i32>nanos);
}

export function noteDuration(seconds: i64, nanos: i64): void {
  setFloat(Place.Duration, <f64>seconds * 1e9 + <f64>nanos);
}

export function noteEnd(nanos: u64): void {
  hasEnd = true;
  endTime = nanos;
}

export function closeRecord(from: usize, to: usize): bool {
  set(Place.From, <i32>from);
  set(Place.To, <i32>to);
  set(Place.ReferencesEnd, earlierReferences + referenceCount);
  if (get(Place.Kind) == 0) set(Place.Kind, get(Place.OwnKind));
  if (hasEnd) {
    // A zero may stand for a time that is not set.
    if (startTime == 0 || endTime == 0) return false;
    const seconds = <i64>(endTime / 1_000_000_000) - <i64>(startTime / 1_000_000_000);
    noteDuration(seconds, <i64>(endTime % 1_000_000_000) - get(Place.StartNanos));
  }
  const otherTrace = get(Place.ReferenceTraceId);
  if (get(Place.IdDigits) == 0 || get(Place.Unusual) != 0) return false;
  if (otherTrace != 0 && otherTrace != get(Place.TraceId)) return false;
  index++;
  return true;
}
