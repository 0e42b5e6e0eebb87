/*
 * MS-CFB: a file system inside a file, which holds an .xls or a VBA project. The `cfb` package never returns
 * from some damaged ones, so this reader visits no sector or entry twice.
 */
import { joinBytes, startsWith, viewOf } from "./bytes";
import { decode, UTF_16 } from "./codePages";
import { damaged } from "./refusal";

const SIGNATURE = [0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1];
const HEADER_SIZE = 512;
const ENTRY_SIZE = 128;
const MINI_SECTOR_SIZE = 64;
const MINI_STREAM_LIMIT = 4096;
const STREAM = 2;
const MAX_DEPTH = 4;

/** The stream at a path such as "VBA/dir", in any case. */
export type Streams = (path: string) => Uint8Array | undefined;

export const isCompoundFile = (bytes: Uint8Array): boolean => startsWith(bytes, SIGNATURE);

/** Sector numbers. The marks for "none" and "end of chain" come out negative. */
function numbersIn(bytes: Uint8Array): number[] {
  const view = viewOf(bytes);
  return Array.from({ length: bytes.length >> 2 }, (_, index) => view.getInt32(index * 4, true));
}

/** Sectors of one size. Each belongs to one chain, so it is handed out once. */
class Sectors {
  private readonly taken = new Set<number>();
  next: number[] = [];

  constructor(
    private readonly bytes: Uint8Array,
    private readonly size: number,
  ) {}

  take(index: number): Uint8Array {
    if (index * this.size >= this.bytes.length) throw damaged("its end is missing");
    if (this.taken.has(index)) throw damaged("its parts overlap");
    this.taken.add(index);
    return this.bytes.subarray(index * this.size, (index + 1) * this.size);
  }

  takeChain(start: number, length?: number): Uint8Array {
    const parts: Uint8Array[] = [];
    for (let at = start; at >= 0 && parts.length * this.size < (length ?? Infinity); at = this.next[at] ?? -1)
      parts.push(this.take(at));
    const chain = joinBytes(parts).subarray(0, length);
    if (chain.length < (length ?? 0)) throw damaged("a part is cut short");
    return chain;
  }
}

function sectorsOf(bytes: Uint8Array): Sectors {
  const header = viewOf(bytes);
  const shift = header.getUint16(0x1e, true);
  if (shift !== 9 && shift !== 12) throw damaged("its header is wrong");
  const sectors = new Sectors(bytes.subarray(1 << shift), 1 << shift);
  const tableSectors = numbersIn(bytes.subarray(0x4c, HEADER_SIZE));
  for (let more = header.getInt32(0x44, true); more >= 0;) {
    tableSectors.push(...numbersIn(sectors.take(more)));
    more = tableSectors.pop() ?? -1;
  }
  const used = tableSectors.slice(0, header.getUint32(0x2c, true)).filter((index) => index >= 0);
  sectors.next = numbersIn(joinBytes(used.map((index) => sectors.take(index))));
  return sectors;
}

interface Extent {
  start: number;
  size: number;
}

function extentAt(directory: DataView, at: number): Extent {
  return { start: directory.getInt32(at + 0x74, true), size: directory.getUint32(at + 0x78, true) };
}

/** Each storage keeps its children in a binary tree. */
function listStreams(directory: Uint8Array): Map<string, Extent> {
  const view = viewOf(directory);
  const streams = new Map<string, Extent>();
  const seen = new Set<number>();
  const waiting = [{ index: view.getInt32(0x4c, true), folder: [] as string[] }];
  for (const { index, folder } of waiting) {
    if (index <= 0 || seen.has(index) || folder.length === MAX_DEPTH) continue;
    seen.add(index);
    const at = index * ENTRY_SIZE;
    const [name = ""] = decode(directory.subarray(at, at + 0x40), UTF_16).split("\0");
    const path = [...folder, name.toUpperCase()];
    if (view.getUint8(at + 0x42) === STREAM) streams.set(path.join("/"), extentAt(view, at));
    waiting.push(
      { index: view.getInt32(at + 0x44, true), folder },
      { index: view.getInt32(at + 0x48, true), folder },
      { index: view.getInt32(at + 0x4c, true), folder: path },
    );
  }
  return streams;
}

/** Each stream can be asked for once. */
export function openCompoundFile(bytes: Uint8Array): Streams {
  if (!isCompoundFile(bytes)) throw damaged("its VBA project has no header");
  const header = viewOf(bytes);
  const sectors = sectorsOf(bytes);
  const directory = sectors.takeChain(header.getInt32(0x30, true));
  const root = extentAt(viewOf(directory), 0);
  const miniSectors = new Sectors(sectors.takeChain(root.start, root.size), MINI_SECTOR_SIZE);
  miniSectors.next = numbersIn(sectors.takeChain(header.getInt32(0x3c, true)));
  const streams = listStreams(directory);
  return (path) => {
    const found = streams.get(path.toUpperCase());
    return (
      found && (found.size < MINI_STREAM_LIMIT ? miniSectors : sectors).takeChain(found.start, found.size)
    );
  };
}
