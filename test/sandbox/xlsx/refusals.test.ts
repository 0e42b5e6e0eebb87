import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { readWorkbookFile } from "../../../src/sandbox/xlsx/read";
import { setCells, xlsxBytes } from "../../support/xlsx";

const SHEET = "xl/worksheets/sheet1.xml";
const COMPOUND_FILE = Buffer.from("d0cf11e0a1b11ae1", "hex");

const workbook = (edits = {}) => xlsxBytes((sheet) => setCells(sheet, { A1: 1 }), edits);
const compoundFile = (stream) =>
  Buffer.concat([COMPOUND_FILE, Buffer.alloc(504), Buffer.from(stream, "utf16le")]);

/** It unpacks to 101 MB, and declares 10 bytes. */
function zipBomb() {
  const zip = Buffer.from(zipSync({ [SHEET]: new Uint8Array(101_000_000) }, { level: 1 }));
  zip.writeUInt32LE(10, 22);
  zip.writeUInt32LE(10, zip.lastIndexOf("PK\x01\x02") + 24);
  return zip;
}

it.each([
  ["an empty file", () => "", "not an .xlsx or .xlsm"],
  ["text", () => "a,b\n1,2\n", "not an .xlsx or .xlsm"],
  ["another kind of zip file", () => zipSync({ "word/document.xml": new Uint8Array(1) }), "not an .xlsx"],
  ["half a workbook", async () => (await workbook()).subarray(0, 2000), "damaged"],
  ["a broken sheet", () => workbook({ [SHEET]: (xml) => xml.replace("</row>", "") }), "damaged"],
  ["an encrypted workbook", () => compoundFile("EncryptedPackage"), "It is encrypted"],
  ["an .xls workbook", () => compoundFile("Workbook"), "old .xls format"],
  ["an .xlsb workbook", () => zipSync({ "xl/workbook.bin": new Uint8Array(1) }), "binary .xlsb format"],
  ["a huge file", () => new Uint8Array(20_000_001), "over 20 MB"],
  ["a zip bomb", zipBomb, "unpacks to over 100 MB"],
  [
    "too many cells",
    () => workbook({ [SHEET]: (xml) => xml.replace("</row>", `${"<c><v>1</v></c>".repeat(500_000)}</row>`) }),
    "over 500,000 cells",
  ],
])("refuses %s", async (_what, bytes, message) => {
  await expect(readWorkbookFile(new File([await bytes()], "Book.xlsx"))).rejects.toThrow(message);
});
