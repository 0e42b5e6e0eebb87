import {
  boundingArea,
  cellCount,
  columnLetters,
  intersect,
  MAX_COLUMNS,
  MAX_ROWS,
  parseAddress,
  parseAddressList,
  quoteSheet,
  type Address,
} from "../address";
import { roundTrip } from "../batch";
import { cellOf, isFormula, PLACE_PROPERTIES, placeOf, rangeAt, sameShape, type Place } from "../places";

export interface Resolved {
  place: Place;
  /** A formula that points at these cells, for a hidden name. */
  formula: string;
  /** The name or table column that the user gave, if it was no address. */
  label?: string;
}

export function absoluteFormula({ sheet, row, column, rows, columns }: Place): string {
  const corner = (down: number, across: number): string =>
    (columns === MAX_COLUMNS ? "" : `$${columnLetters(column + across)}`) +
    (rows === MAX_ROWS && columns < MAX_COLUMNS ? "" : `$${row + down + 1}`);
  const area = rows * columns === 1 ? corner(0, 0) : `${corner(0, 0)}:${corner(rows - 1, columns - 1)}`;
  return `=${quoteSheet(sheet)}!${area}`;
}

export function readSheets(): Promise<{ id: string; name: string }[]> {
  return roundTrip((context) => {
    const sheets = context.workbook.worksheets.load("items/id,items/name");
    return () => sheets.items.map(({ id, name }) => ({ id, name }));
  });
}

/** How far above and to the left of a cell a merged area that covers it is looked for. */
const MERGE_REACH = 32;

/** Excel reports only the areas whose first cell is in the range, so a wider one is asked about. */
function mergedAround(context: Excel.RequestContext, place: Place): Excel.RangeAreas {
  const [row, column] = [Math.max(0, place.row - MERGE_REACH), Math.max(0, place.column - MERGE_REACH)];
  const wider = { ...place, ...boundingArea(place, { row, column, rows: 1, columns: 1 }) };
  return rangeAt(context, wider).getMergedAreasOrNullObject();
}

export async function readMergedAreas(places: Place[]): Promise<Address[][]> {
  const listed = await roundTrip((context) => {
    const found = places.map((place) => mergedAround(context, place).load("address"));
    return () => found.map((merged) => (merged.isNullObject ? [] : parseAddressList(merged.address)));
  });
  // Some builds list only the first cell of each area, and give the whole of it when asked one by one.
  const isCutShort = (areas: Address[] = []): boolean => areas.some((area) => cellCount(area) === 1);
  if (!listed.some((areas) => isCutShort(areas))) return listed;
  return roundTrip((context) => {
    const found = places.map((place, at) =>
      isCutShort(listed[at]) ? mergedAround(context, place).areas.load("items/address") : undefined,
    );
    return () =>
      listed.map(
        (areas, at) => found[at]?.items.flatMap(({ address }) => parseAddress(address) ?? []) ?? areas,
      );
  });
}

interface Selection {
  place: Place;
  /** The defined name that stands for exactly these cells. */
  name?: string;
}

/** `narrow` may choose a part of what is selected. */
async function readNamedSelection(narrow: (selected: Place) => Promise<Place>): Promise<Selection> {
  const { selected, names } = await roundTrip(({ workbook }) => {
    const range = workbook.getSelectedRange().load(PLACE_PROPERTIES);
    const all = workbook.names.load("items/name,items/formula,items/visible");
    return () => ({ selected: placeOf(range), names: all.items });
  });
  const place = cellCount(selected) > 1 ? await narrow(selected) : selected;
  // Excel quotes fewer sheets than we do: Übersicht, for one.
  const unquoted = (formula: unknown): string => String(formula).replaceAll("'", "");
  const formula = unquoted(absoluteFormula(place));
  return { place, name: names.find((item) => item.visible && unquoted(item.formula) === formula)?.name };
}

/** A merged cell counts as one. */
export function readSelection(): Promise<Selection> {
  // Asking for merged areas can clear the undo list, so it is not done for one cell.
  return readNamedSelection(async (selected) => {
    const [merged = []] = await readMergedAreas([selected]);
    const isOneCell = merged.some((area) => sameShape(area, selected) && intersect(area, selected));
    return isOneCell ? cellOf(selected, 0) : selected;
  });
}

/** The selection, if it begins with a formula. Unless it ends with one too, only its first cell. */
export async function readSelectedFormulas(): Promise<Selection | undefined> {
  const selection = await readNamedSelection(async (selected) =>
    (await readFirstCell(cellOf(selected, cellCount(selected) - 1))) === "formula"
      ? selected
      : cellOf(selected, 0),
  );
  return (await readFirstCell(selection.place)) === "formula" ? selection : undefined;
}

export function select({ sheet: name = "", row, column, rows, columns }: Address): Promise<void> {
  return roundTrip((context) => {
    const sheet = context.workbook.worksheets.getItem(name);
    sheet.activate();
    sheet.getRangeByIndexes(row, column, rows, columns).select();
    return () => undefined;
  });
}

export function readFirstCell(place: Place): Promise<"formula" | "text" | "number" | "blank"> {
  return roundTrip((context) => {
    const cell = rangeAt(context, { ...place, rows: 1, columns: 1 }).load("formulas,values");
    return () => {
      const [content = "", value = ""] = [cell.formulas[0]?.[0], cell.values[0]?.[0]];
      // A cell that an array spills into has a value and no content.
      if (isFormula(content) || (content === "" && value !== "")) return "formula";
      return content === "" ? "blank" : typeof content === "number" ? "number" : "text";
    };
  });
}

export function readNumberFormat(place: Place): Promise<string> {
  return roundTrip((context) => {
    const cell = rangeAt(context, cellOf(place, 0)).load("numberFormat");
    return () => String(cell.numberFormat[0]?.[0] ?? "");
  });
}
