import { Unzip, UnzipInflate } from "fflate";

const MB = 1_000_000;
const MAX_FILE_BYTES = 20 * MB;
const MAX_UNPACKED_BYTES = 100 * MB;
/** Small, since a step can unpack to a thousand times its size before the total is checked. */
const STEP_BYTES = 16_000;

/** Macros, pictures, charts and the like are never unpacked. */
const WANTED =
  /^(docProps\/core\.|xl\/(workbook\.|styles\.|sharedStrings\.|(_rels|worksheets|tables|theme|webextensions)\/)).*(xml|rels)$/;

/** The first bytes of the container that holds both .xls workbooks and encrypted ones. */
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];

/** Its message tells the user why, and what to do. */
export class RefusedFile extends Error {}

/** The text of each part of a workbook, by its path. */
export type Parts = Map<string, string>;

function refuseCompoundFile(bytes: Uint8Array): void {
  if (!COMPOUND_FILE.every((byte, index) => bytes[index] === byte)) return;
  const encrypted = new TextDecoder("utf-16le").decode(bytes).includes("EncryptedPackage");
  throw new RefusedFile(
    encrypted
      ? "It is encrypted. Save a copy without its password or sensitivity label, and open that."
      : "It is in the old .xls format. Save it as .xlsx or .xlsm, and open that.",
  );
}

/** Counts the bytes as they come out: the sizes that a zip file declares can be false. */
function unzip(bytes: Uint8Array): Parts {
  const parts: Parts = new Map();
  let unpacked = 0;
  const archive = new Unzip((entry) => {
    if (entry.name === "xl/workbook.bin") {
      throw new RefusedFile("It is in the binary .xlsb format. Save it as .xlsx or .xlsm, and open that.");
    }
    if (!WANTED.test(entry.name)) return;
    const decoder = new TextDecoder();
    parts.set(entry.name, "");
    entry.ondata = (error, chunk, final) => {
      if (error) throw error;
      unpacked += chunk.length;
      parts.set(entry.name, parts.get(entry.name) + decoder.decode(chunk, { stream: !final }));
    };
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += STEP_BYTES) {
    archive.push(bytes.subarray(start, start + STEP_BYTES), start + STEP_BYTES >= bytes.length);
    if (unpacked > MAX_UNPACKED_BYTES) {
      throw new RefusedFile(`It is too large: it unpacks to over ${MAX_UNPACKED_BYTES / MB} MB.`);
    }
  }
  return parts;
}

/** Some programs write `<x:row>` for `<row>`. Excel reads both. */
function withoutTagPrefix(xml: string): string {
  const [, prefix] = /xmlns:(\w+)="[^"]*\/spreadsheetml\/2006\/main"/.exec(xml) ?? [];
  return prefix ? xml.replace(new RegExp(`(</?)${prefix}:`, "g"), "$1") : xml;
}

export async function bytesOf(file: Blob): Promise<Uint8Array> {
  if (file.size > MAX_FILE_BYTES) throw new RefusedFile(`It is too large: over ${MAX_FILE_BYTES / MB} MB.`);
  return new Uint8Array(await file.arrayBuffer());
}

export function unpack(bytes: Uint8Array): Parts {
  refuseCompoundFile(bytes);
  return new Map([...unzip(bytes)].map(([path, xml]) => [path, withoutTagPrefix(xml)]));
}
