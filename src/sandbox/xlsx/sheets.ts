import {
  BooleanNumber,
  type IColumnData,
  type IRange,
  type IRowData,
  type IWorksheetData,
} from "@univerjs/core";
import { enclose, rangeAt, sizeOf } from "../workbook/cells";
import { NEW_SHEET } from "../workbook/workbook";
import { FileCells, type Shared } from "./cells";
import type { SheetOutline } from "./outline";
import type { Styles } from "./styles";
import { attributesOf, elements, firstElement, isTrue, rangeOf, type Attributes } from "./xml";

const PIXELS_PER_CHARACTER = 7;

export interface FileSheet extends SheetOutline {
  data: Partial<IWorksheetData>;
  protected: boolean;
  cells: FileCells;
}

const flag = (on: boolean): BooleanNumber => (on ? BooleanNumber.TRUE : BooleanNumber.FALSE);

const tagsNamed = (xml: string, name: string): Attributes[] =>
  Array.from(elements(xml, name), ([tag]) => attributesOf(tag));

function readColumns(xml: string, styles: Styles, count: number): Record<number, Partial<IColumnData>> {
  const columns: Record<number, Partial<IColumnData>> = {};
  for (const { min, max, width, hidden, style } of tagsNamed(xml, "col")) {
    const w = width === undefined ? undefined : Math.round(Number(width) * PIXELS_PER_CHARACTER);
    for (let index = Number(min) - 1; index < Math.min(Number(max), count); index += 1) {
      columns[index] = { w, hd: flag(isTrue(hidden)), s: styles.idOf(style) };
    }
  }
  return columns;
}

/** The file does not say why a row is hidden. Under a filter with a condition, it is taken as filtered out. */
function filteredRange(xml: string): IRange | undefined {
  const [tag, conditions] = firstElement(xml, "autoFilter") ?? [];
  return conditions?.includes("<filterColumn") ? rangeOf(attributesOf(tag).ref) : undefined;
}

export function readSheet(outline: SheetOutline, xml: string, shared: Shared): FileSheet {
  const [, rows] = firstElement(xml, "sheetData") ?? [];
  if (rows === undefined) throw new Error(`${outline.path} is missing, or has no cells.`);
  const cells = new FileCells(shared);
  const rowData: Record<number, Partial<IRowData>> = {};
  const filtered = filteredRange(xml);
  let row = -1;
  for (const [tag, content] of elements(rows, "row")) {
    const { r, hidden, s, customFormat } = attributesOf(tag);
    row = r ? rangeOf(`A${r}`).startRow : row + 1;
    cells.readRow(row, content);
    const style = isTrue(customFormat) ? shared.styles.idOf(s) : undefined;
    if (style || isTrue(hidden)) rowData[row] = { hd: flag(isTrue(hidden)), s: style };
    if (isTrue(hidden) && filtered && row > filtered.startRow && row <= filtered.endRow) {
      rowData[row] = { ...rowData[row], custom: { filteredOut: true } };
    }
  }

  const mergeData = tagsNamed(xml, "mergeCell").map(({ ref }) => rangeOf(ref));
  const smallest = rangeAt(0, 0, Math.max(NEW_SHEET.rowCount, row + 1), NEW_SHEET.columnCount);
  const { rows: rowCount, columns: columnCount } = sizeOf(
    [cells.extent, ...mergeData].reduce(enclose, smallest),
  );
  const { id, name, hidden } = outline;
  const columnData = readColumns(xml, shared.styles, columnCount);
  return {
    ...outline,
    cells,
    protected: tagsNamed(xml, "sheetProtection").some(({ sheet }) => isTrue(sheet)),
    data: {
      id,
      name,
      hidden: flag(hidden),
      rowCount,
      columnCount,
      cellData: cells.cellData,
      mergeData,
      rowData,
      columnData,
    },
  };
}
