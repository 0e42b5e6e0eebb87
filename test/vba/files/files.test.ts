import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { codePageOf, readVbaFile } from "../../../src/vba/files";
import { decompress } from "../../../src/vba/files/decompress";
import { compoundFile, compress, utf16, xlsmBytes } from "../../support/xlsm";
import { setCells, xlsxBytes } from "../../support/xlsx";
import { xlsBytes, xlsbBytes, xlsbParts } from "./binaryWorkbooks";

const MODULES = [
  { name: "Module1", kind: "standard", code: "Function Twice(x)\n      Twice = 2 * x\nEnd Function" },
  { name: "Loan", kind: "class", code: "Public Rate As Double\n".repeat(400).trim() },
  { name: "Tabelle1", kind: "document", code: "Sub Go()\nEnd Sub", sheet: "Model" },
  { name: "ThisWorkbook", kind: "document", code: "" },
];

const xlsm = await xlsmBytes((sheet) => {
  setCells(sheet, { A1: 7, C2: ["X()", "Zürich €"], D2: ["X()", true], E2: ["X()", { error: "#DIV/0!" }] });
  sheet.getCell("B2").value = { formula: "X()", result: 1.5, shareType: "array", ref: "B2:B4" };
}, MODULES);

const SAMPLES = { "a.xlsm": xlsm, "a.xlsb": xlsbBytes(MODULES), "a.xls": xlsBytes(MODULES) };
const withPart = (path, bytes) => zipSync({ ...unzipSync(xlsm), [path]: bytes }, { level: 1 });
const codeOf = (...args) => readVbaFile(...args).file.modules[0].code;

describe("a workbook", () => {
  it.each(Object.entries(SAMPLES))("%s gives its modules, sheets and saved results", (name, bytes) => {
    const { file } = readVbaFile(name, bytes);
    expect(file.modules).toEqual(MODULES);
    expect(file.sheets).toMatchObject([{ name: "Model", codeName: "Tabelle1" }]);
    expect(file.sheets[0].readResults()).toEqual({
      cells: [1.5, "Zürich €", true, "#DIV/0!"].map((value, index) => ({ row: 1, column: index + 1, value })),
      arrays: [{ row: 1, column: 1, rows: 3, columns: 1, isDynamic: false }],
    });
  });

  it("gives the later cells of an array, tells a spill from a legacy array, and reads escaped text", () => {
    const xml = `<x:row><x:c cm="1"><x:f t="array" ref="A1:A2">X()</x:f><x:v>1</x:v></x:c><x:c><x:v>9</x:v></x:c></x:row>
      <x:row><x:c t="str"><x:v>a&lt;&#x20AC;_x000D_\r\n</x:v></x:c></x:row><x:row><x:c><x:v>9</x:v></x:c></x:row>`;
    const { file } = readVbaFile("a.xlsm", withPart("xl/worksheets/sheet1.xml", Buffer.from(xml)));
    expect(file.sheets[0].readResults()).toEqual({
      cells: [1, "a<€\r\n"].map((value, row) => ({ row, column: 0, value })),
      arrays: [{ row: 0, column: 0, rows: 2, columns: 1, isDynamic: true }],
    });
  });

  it("that is an add-in belongs to no sheets", () => {
    expect(readVbaFile("a.xlam", xlsm).file.sheets).toBeUndefined();
  });

  it.each([
    [1252, [0x80, 0x93], "€“"],
    [1251, [0xc4, 0xe0], "Да"],
    [932, [0x95, 0x5c], "表"],
    [950, [0xa4, 0xa4], "中"],
    [10000, [0x8a], "ä"],
  ])("is read in code page %i", async (codePage, bytes, text) => {
    const book = await xlsmBytes(() => {}, [{ name: "M", code: Buffer.from(bytes) }], { codePage });
    expect(codeOf("a.xlsm", book)).toBe(text);
  });
});

describe("an exported module", () => {
  it("keeps the editor's line numbers, and the attributes that matter", () => {
    const header = 'VERSION 1.0 CLASS\r\nBEGIN\r\n  MultiUse = -1\r\nEND\r\nAttribute VB_Name = "Bag"\r\n';
    const kept = ["Function Item()", "Attribute Item.VB_UserMemId = 0", "End Function"];
    const text = `${header}Attribute VB_PredeclaredId = True\r\nAttribute VB_Exposed = False\r\n${kept.join("\r\n")}`;
    expect(readVbaFile("x.cls", Buffer.from(text)).file.modules).toEqual([
      { name: "Bag", kind: "class", code: [...kept, "Attribute VB_PredeclaredId = True"].join("\n") },
    ]);
  });

  it("is Unicode where it can be, and otherwise in the locale's code page", () => {
    expect(codeOf("a.bas", Buffer.from("\ufeff'表"))).toBe("'表");
    expect(codeOf("a.bas", utf16("\ufeff'表"))).toBe("'表");
    expect(readVbaFile("1 a.bas", Buffer.of(0x95, 0x5c), codePageOf("ja-JP")).file).toMatchObject({
      modules: [{ name: "Module1_a", code: "表" }],
      isCodePageGuessed: true,
    });
    expect(["de", "zh-TW", "zh-CN", "sr-Latn-RS", "kok"].map(codePageOf)).toEqual([
      1252, 950, 936, 1250, 1252,
    ]);
  });
});

describe("a file that cannot serve", () => {
  const spaces = (megabytes) => Buffer.alloc(megabytes * 2 ** 20, " ");

  it.each([
    ["encrypted", "a.xlsm", () => compoundFile({ EncryptedPackage: Buffer.alloc(64) })],
    ["encrypted", "a.xls", () => xlsBytes(MODULES, { hasPassword: true })],
    ["damaged", "a.xlsm", () => xlsm.subarray(0, 2000)],
    ["damaged", "a.xls", () => SAMPLES["a.xls"].subarray(0, 2000)],
    ["damaged", "a.xls", () => Buffer.from("<html>")],
    ["damaged", "a.bas", () => Buffer.alloc(0)],
    ["noMacros", "a.xlsx", () => xlsxBytes(() => {})],
    ["noMacros", "a.xlsm", () => xlsmBytes(() => {}, [{ name: "M", code: "Option Explicit\n" }])],
    ["unknownKind", "a.pdf", () => Buffer.from("%PDF")],
    ["unknownKind", "a.zip", () => zipSync({ a: Buffer.of(1) })],
    ["tooLarge", "a.xlsm", () => new Uint8Array(101 * 2 ** 20)],
    ["tooLarge", "a.xlsm", () => withPart("xl/vbaProject.bin", spaces(33))],
    ["tooLarge", "a.xls", () => xlsBytes([{ name: "M", code: spaces(9) }])],
  ])("is refused as %s: %s", async (cause, name, make) => {
    const { refusal } = readVbaFile(name, await make());
    expect(refusal).toEqual({ cause, message: expect.stringContaining(`${name} `) });
  });
});

describe("on generated input", () => {
  it("unpacks the example of the format's specification, and whatever was packed", () => {
    expect(Buffer.from(decompress(Buffer.from("0103b002614500", "hex"), 100)).toString()).toBe(
      "a".repeat(73),
    );
    const runs = fc.array(fc.tuple(fc.nat(255), fc.nat(900)), { maxLength: 20 });
    fc.assert(
      fc.property(runs, (pairs) => {
        const bytes = Buffer.concat(pairs.map(([byte, length]) => Buffer.alloc(length, byte)));
        return bytes.equals(decompress(compress(bytes), 2 ** 20));
      }),
      { seed: 1 },
    );
  });

  // Small numbers are sector links and lengths that lead somewhere, which is how loops come about.
  const byte = fc.oneof(fc.nat(12), fc.nat(255), fc.constantFrom(0, 0xfe, 0xff));
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat(1e6)), byte, fc.boolean()), {
    minLength: 1,
    maxLength: 30,
  });

  function spoil(original, edits) {
    const bytes = Buffer.from(original);
    for (const [position, value, isWord] of edits) {
      const at = position % bytes.length;
      if (isWord && at + 4 <= bytes.length) bytes.writeUInt32LE(value, at & ~3);
      else bytes[at] = value;
    }
    return bytes;
  }

  const inside = (parts) => (edits) => {
    const paths = Object.keys(parts).filter((path) => /workbook|sheet1|vba/.test(path));
    const path = paths[edits[0][0] % paths.length];
    return zipSync({ ...parts, [path]: spoil(parts[path], edits) }, { level: 0 });
  };

  it.each([
    ["an archive", (edits) => spoil(xlsm, edits)],
    ["an .xls", (edits) => spoil(SAMPLES["a.xls"], edits)],
    ["the parts of an .xlsm", inside(unzipSync(xlsm))],
    ["the parts of an .xlsb", inside(xlsbParts(MODULES))],
  ])("ends in modules or a refusal, whatever is spoilt in %s", (_, make) => {
    const outcomes = new Set();
    fc.assert(
      fc.property(changes, (edits) => {
        const { file, refusal } = readVbaFile("a.xlsm", make(edits));
        file?.sheets.forEach((sheet) => sheet.readResults());
        outcomes.add(refusal?.cause ?? "read");
      }),
      { seed: 2, numRuns: Number(process.env.FUZZ_RUNS ?? 250) },
    );
    expect([...outcomes]).toEqual(expect.arrayContaining(["read", "damaged"]));
  });
});
