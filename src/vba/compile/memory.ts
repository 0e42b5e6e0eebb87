import { BYTES_PER_CONTAINER, BYTES_PER_VALUE, VbaArray } from "../values/array";
import { budget } from "../values/budget";
import { VbaRecord } from "../values/declared";
import { VbaObject } from "../values/object";
import type { Value } from "../values/value";
import type { Program } from "./model";

/** About how many bytes the project's variables and the running procedures hold. */
export function bytesInUse({ statics, machine }: Program): number {
  const pending: Iterable<Value>[] = statics.map(({ slots }) => slots);
  let bytes = 0;
  for (let frame = machine.top; frame; frame = frame.caller) {
    pending.push(frame.values);
    bytes += frame.numbers.byteLength;
  }
  const seen = new Set<Value>();
  let visited = 0;
  for (let values = pending.pop(); values; values = pending.pop()) {
    for (const value of values) {
      visited++;
      if (typeof value === "string") bytes += 2 * value.length;
      if (
        !(value instanceof VbaArray || value instanceof VbaRecord || value instanceof VbaObject) ||
        seen.has(value)
      )
        continue;
      seen.add(value);
      bytes += BYTES_PER_CONTAINER;
      if (value instanceof VbaObject) pending.push(value.contents());
      else if (Array.isArray(value.slots)) pending.push(value.slots);
      else bytes += value.slots.byteLength;
    }
  }
  budget.spend(visited / 4);
  return bytes + visited * BYTES_PER_VALUE;
}
