import { DateSystem } from "@univerjs/core";
import { RefusedFile, unpack, type Parts } from "./archive";
import { loadSheets } from "./exceljs";
import type { WorkbookFile } from "./open";
import { readOutline } from "./outline";
import { readSheet } from "./sheets";
import { Styles } from "./styles";

const MAX_CELLS = 500_000;

function refuseTooManyCells(parts: Parts): void {
  const cells = [...parts.values()].reduce((sum, xml) => sum + (xml.match(/<c[ >]/g)?.length ?? 0), 0);
  if (cells > MAX_CELLS)
    throw new RefusedFile(`It is too large: it has over ${MAX_CELLS.toLocaleString("en")} cells.`);
}

async function read(file: File): Promise<WorkbookFile> {
  const parts = await unpack(file);
  refuseTooManyCells(parts);
  const { uses1904Dates, names, sheets: outlines } = readOutline(parts);
  if (outlines.length === 0) throw new RefusedFile("It has no worksheet.");
  const paths = outlines.map(({ path }) => path);
  // exceljs turns whatever is formatted like a date into a Date, which loses digits. Without styles it cannot.
  const unstyled = await loadSheets(parts, paths);
  const styled = await loadSheets(parts, paths, parts.get("xl/styles.xml"));
  const styles = new Styles(parts.get("xl/theme/theme1.xml"));
  const sheets = outlines.map((outline, index) => {
    const [values, looks] = [unstyled[index], styled[index]];
    if (!values || !looks) throw new Error(`exceljs did not read ${outline.path}.`);
    return readSheet(outline, values, looks, styles);
  });
  const contents = {
    dateSystem: uses1904Dates ? DateSystem.Date1904 : DateSystem.Date1900,
    sheetOrder: sheets.map(({ id }) => id),
    sheets: Object.fromEntries(sheets.map(({ id, data }) => [id, data])),
  };
  const bytes = new Uint8Array(await file.arrayBuffer());
  return { name: file.name, bytes, contents, uses1904Dates, names, sheets };
}

/** Reads an .xlsx or .xlsm file. Whatever goes wrong, it rejects with a message for the user. */
export async function readWorkbookFile(file: File): Promise<WorkbookFile> {
  try {
    return await read(file);
  } catch (cause) {
    if (cause instanceof RefusedFile) throw cause;
    throw new RefusedFile(
      "It is damaged, or not an .xlsx or .xlsm workbook. Save it again from Excel, in one of those formats.",
      { cause },
    );
  }
}
