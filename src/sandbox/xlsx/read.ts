import { DateSystem } from "@univerjs/core";
import { bytesOf, RefusedFile, unpack, type Parts } from "./archive";
import { Intersections } from "./intersection";
import type { WorkbookFile } from "./open";
import { readOutline } from "./outline";
import { readSheet } from "./sheets";
import { Styles } from "./styles";
import { elements, richText } from "./xml";

const MAX_CELLS = 500_000;

function refuseTooManyCells(parts: Parts): void {
  const cells = [...parts.values()].reduce((sum, xml) => sum + (xml.match(/<c[ >]/g)?.length ?? 0), 0);
  if (cells > MAX_CELLS)
    throw new RefusedFile(`It is too large: it has over ${MAX_CELLS.toLocaleString("en")} cells.`);
}

function read(name: string, bytes: Uint8Array): WorkbookFile {
  const parts = unpack(bytes);
  refuseTooManyCells(parts);
  const outline = readOutline(parts);
  if (outline.sheets.length === 0) throw new RefusedFile("It has no worksheet.");
  const shared = {
    strings: Array.from(elements(parts.get("xl/sharedStrings.xml") ?? "", "si"), ([, xml]) => richText(xml)),
    styles: new Styles(parts.get("xl/styles.xml"), parts.get("xl/theme/theme1.xml")),
    intersections: new Intersections(outline.names),
  };
  const sheets = outline.sheets.map((sheet) => readSheet(sheet, parts.get(sheet.path) ?? "", shared));
  const contents = {
    dateSystem: outline.uses1904Dates ? DateSystem.Date1904 : DateSystem.Date1900,
    styles: shared.styles.byId,
    sheetOrder: sheets.map(({ id }) => id),
    sheets: Object.fromEntries(sheets.map(({ id, data }) => [id, data])),
  };
  return { ...outline, name, bytes, contents, sheets };
}

/** Reads an .xlsx or .xlsm file. Whatever goes wrong, it rejects with a message for the user. */
export async function readWorkbookFile(file: File): Promise<WorkbookFile> {
  try {
    return read(file.name, await bytesOf(file));
  } catch (cause) {
    if (cause instanceof RefusedFile) throw cause;
    throw new RefusedFile(
      "It is damaged, or not an .xlsx or .xlsm workbook. Save it again from Excel, in one of those formats.",
      { cause },
    );
  }
}
