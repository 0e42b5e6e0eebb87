import type { Entry } from "../../excel/cell";

/** Two multiplicative hashes of 32 bits each. They tell values apart; they resist no attacker. */
function hashes(text: string): [number, number] {
  let [a, b] = [0x811c9dc5, 0x9e3779b9];
  for (let at = 0; at < text.length; at += 1) {
    const code = text.charCodeAt(at);
    a = Math.imul(a ^ code, 0x01000193);
    b = Math.imul(b ^ code, 0x85ebca6b);
    b ^= b >>> 13;
  }
  return [a >>> 0, b >>> 0];
}

/** A short text that changes whenever `data` does. */
export function digestOf(data: unknown): string {
  return hashes(JSON.stringify(data))
    .map((hash) => hash.toString(36))
    .join("-");
}

/** Short digests of one width, joined into one text. 10,000 rows leave no room for the values themselves. */
class DigestList {
  constructor(private readonly width: number) {}

  /** Numbers count to 14 digits, in case Excel does not keep all that it is given. */
  of(data: Entry | (Entry | null | undefined)[]): string {
    const [, hash] = hashes(typeof data === "number" ? data.toPrecision(14) : JSON.stringify(data));
    return (hash % 36 ** this.width).toString(36).padStart(this.width, "0");
  }

  join(digests: Iterable<string>): string {
    return [...new Set(digests)].join("");
  }

  split(text: string): string[] {
    const { width } = this;
    return Array.from({ length: text.length / width }, (_, at) => text.slice(at * width, (at + 1) * width));
  }
}

export const TRIAL_DIGESTS = new DigestList(4);
export const CELL_DIGESTS = new DigestList(6);
