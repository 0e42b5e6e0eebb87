/* fflate's own unzip believes the sizes that an archive states. Here, unpacking stops at the caller's limit. */
import { Inflate } from "fflate";
import { joinBytes, startsWith, viewOf } from "./bytes";
import { decode, UTF_8 } from "./codePages";
import { damaged, encrypted } from "./refusal";

const END_RECORD = 0x06054b50;
const END_RECORD_64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const MAX_COMMENT = 0xffff;
const IN_ZIP_64 = 0xffffffff;

/** Deflate packs 1,032 bytes into one at most, so a step overshoots the limit by 4 MB at most. */
const STEP = 4096;

export interface Part {
  /** Its first `limit` bytes, and whether those are all. */
  unpack(limit: number): { bytes: Uint8Array; isWhole: boolean };
}

/** The part at a path such as "xl/workbook.xml", in any case. */
export type Parts = (path: string) => Part | undefined;

export const isZip = (bytes: Uint8Array): boolean => startsWith(bytes, [0x50, 0x4b]);

function directoryStart(view: DataView): number {
  const last = view.byteLength - 22;
  for (let at = last; at >= Math.max(0, last - MAX_COMMENT); at--) {
    if (view.getUint32(at, true) !== END_RECORD) continue;
    const is64 = at >= 20 && view.getUint32(at - 20, true) === END_RECORD_64_LOCATOR;
    return view.getUint32(is64 ? view.getUint32(at - 12, true) + 48 : at + 16, true);
  }
  throw damaged("its end is missing");
}

/** The packed size and the position of the entry at `at`. Zip64 moves any of three fields to an extra one. */
function extentOf(view: DataView, at: number): { size: number; position: number } {
  let extra = at + 46 + view.getUint16(at + 28, true);
  const end = extra + view.getUint16(at + 30, true);
  while (extra < end && view.getUint16(extra, true) !== 1) extra += 4 + view.getUint16(extra + 2, true);
  let moved = 0;
  const [, size = 0, position = 0] = [24, 20, 42].map((field) => {
    const value = view.getUint32(at + field, true);
    return value === IN_ZIP_64 ? view.getUint32(extra + 4 + 8 * moved++, true) : value;
  });
  return { size, position };
}

function inflate(packed: Uint8Array, limit: number): Uint8Array {
  const parts: Uint8Array[] = [];
  let size = 0;
  const inflater = new Inflate((part) => {
    parts.push(part);
    size += part.length;
  });
  try {
    for (let at = 0; at < packed.length && size <= limit; at += STEP)
      inflater.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
  } catch {
    throw damaged("a part cannot be unpacked");
  }
  return joinBytes(parts);
}

function partAt(archive: Uint8Array, at: number): Part {
  const view = viewOf(archive);
  return {
    unpack(limit) {
      if (view.getUint16(at + 8, true) & 1) throw encrypted();
      const { size, position } = extentOf(view, at);
      const start = position + 30 + view.getUint16(position + 26, true) + view.getUint16(position + 28, true);
      const packed = archive.subarray(start, start + size);
      const bytes = view.getUint16(at + 10, true) === 0 ? packed : inflate(packed, limit);
      return { bytes: bytes.subarray(0, limit), isWhole: bytes.length <= limit };
    },
  };
}

export function openZip(archive: Uint8Array): Parts {
  const view = viewOf(archive);
  const entries = new Map<string, number>();
  for (let at = directoryStart(view); view.getUint32(at, true) === DIRECTORY_ENTRY;) {
    const nameEnd = at + 46 + view.getUint16(at + 28, true);
    const path = decode(archive.subarray(at + 46, nameEnd), UTF_8);
    entries.set(path.replaceAll("\\", "/").toUpperCase(), at);
    at = nameEnd + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
  }
  if (entries.size === 0) throw damaged("its list of parts is missing");
  return (path) => {
    const at = entries.get(path.toUpperCase());
    return at === undefined ? undefined : partAt(archive, at);
  };
}
