import { joinBytes, viewOf } from "./bytes";
import { damaged } from "./refusal";

const CHUNK_SIZE = 4096;

/** Groups of eight tokens, each a byte or a copy of earlier bytes, after one byte that tells which. */
function expandChunk(tokens: Uint8Array): Uint8Array {
  const view = viewOf(tokens);
  const chunk = new Uint8Array(CHUNK_SIZE);
  let filled = 0;
  for (let at = 0; at < tokens.length;) {
    const flags = view.getUint8(at++);
    for (let bit = 0; bit < 8 && at < tokens.length; bit++) {
      if ((flags & (1 << bit)) === 0) {
        chunk[filled++] = view.getUint8(at++);
        continue;
      }
      const token = view.getUint16(at, true);
      at += 2;
      // The further into the chunk, the more of a token's bits say how far back to go.
      const lengthBits = Math.min(12, Math.clz32(filled - 1) - 16);
      const distance = (token >> lengthBits) + 1;
      const end = filled + (token & ((1 << lengthBits) - 1)) + 3;
      if (distance > filled || end > CHUNK_SIZE) throw damaged("its code cannot be unpacked");
      for (; filled < end; filled++) chunk[filled] = chunk[filled - distance] ?? 0;
    }
  }
  return chunk.slice(0, filled);
}

/** Undoes the compression of MS-OVBA 2.4.1. Undefined as soon as the result would pass `limit` bytes. */
export function decompress(bytes: Uint8Array, limit: number): Uint8Array | undefined {
  if (bytes[0] !== 1) throw damaged("its code cannot be unpacked");
  const view = viewOf(bytes);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let at = 1; at + 2 < bytes.length;) {
    // Every chunk but the last stands for a whole CHUNK_SIZE, so a run of tiny ones counts for as much.
    if (chunks.length * CHUNK_SIZE > limit) return undefined;
    const header = view.getUint16(at, true);
    const body = bytes.subarray(at + 2, at + (header & 0xfff) + 3);
    const chunk = header & 0x8000 ? expandChunk(body) : body;
    chunks.push(chunk);
    size += chunk.length;
    at += 2 + body.length;
  }
  return size > limit ? undefined : joinBytes(chunks);
}
