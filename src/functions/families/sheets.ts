import { MAX_COLUMNS, MAX_ROWS } from "../../excel/address";
import { readSheetNames } from "../../excel/reading/workbook";
import { withBlanks } from "../arguments/blanks";
import { toInteger } from "../arguments/coerce";
import { applyOperation, toOperation } from "../arguments/operation";
import { overlaps, toOptionalReference, toReference } from "../arguments/references";
import { invalidValue } from "../errors";
import { keepFresh } from "../freshness/keepFresh";
import { countVisibleCells, lastValueIn, readOnEverySheet, readToLastUsed, sheetAtOffset } from "../lookups";

/**
 * Returns what is at an address on the sheet a number of tabs before or after this one.
 * @customfunction
 * @volatile
 * @requiresAddress
 * @requiresParameterAddresses
 * @param offset How many tabs away: -1 is the previous sheet, 1 the next. Hidden sheets count.
 * @param [ref] A reference, or an address as text such as "C9". By default, the address of this cell.
 * @given The sheets are Jan and Feb, and the formula is on Feb.
 * @given Jan!C9 holds 140.
 * @example =UDF.SHEETOFFSET(-1, "C9")
 * @result 140
 * @note Excel takes a reference for a dependency on this sheet, so a running balance is circular unless its
 *   address is text.
 * @note A range spills. A blank comes back as ""; N(UDF.SHEETOFFSET(…)) makes it 0. No such sheet is #VALUE!.
 * @note Excel 2021 raises no event when a tab is moved or renamed. Press Refresh in the pane there.
 */
export async function sheetOffset(
  offset: any,
  ref: any[][],
  call: CustomFunctions.Invocation,
): Promise<any[][]> {
  const place = toOptionalReference(call, 1, ref);
  [offset] = await withBlanks(call, offset);
  const tabs = await toInteger(offset, "offset");
  return keepFresh(call, [tabs, place], async (caller) => {
    const source = { ...place, sheet: await sheetAtOffset(caller.sheet, tabs) };
    if (overlaps(source, caller)) throw invalidValue("With an offset of 0, ref cannot include this cell.");
    return readToLastUsed(source);
  });
}

/**
 * Returns the largest number at an address on all sheets; 0 if there is none.
 * @customfunction
 * @volatile
 * @requiresAddress
 * @requiresParameterAddresses
 * @param ref A reference, or an address as text such as "B1". This cell itself is skipped.
 * @given The sheets are Jan, Feb and Summary, and the formula is on Summary.
 * @given Jan!B1 holds 75.
 * @given Feb!B1 holds 60.
 * @example =UDF.MAXALLSHEETS("B1")
 * @result 75
 * @note In B1 itself, MAXALLSHEETS(B1) is a circular reference to Excel. Write MAXALLSHEETS("B1").
 */
export function maxAllSheets(ref: any[][], call: CustomFunctions.Invocation): Promise<any[][]> {
  return statAllSheets(ref, "MAX", call);
}

/**
 * Applies the statistic that you name to an address on all sheets.
 * @customfunction
 * @volatile
 * @requiresAddress
 * @requiresParameterAddresses
 * @param ref A reference, or an address as text such as "B1:B9". This cell itself is skipped.
 * @param operation SUM, AVERAGE, MEDIAN, MODE, COUNT, MAX, MIN, VAR or STDEV, in any case.
 * @given The sheets are Jan, Feb and Summary, and the formula is on Summary.
 * @given Jan!B1 holds 75.
 * @given Feb!B1 holds 60.
 * @example =UDF.STATALLSHEETS("B1", "sum")
 * @result 135
 * @note Give the address as text when it includes this cell, or Excel reports a circular reference.
 */
export function statAllSheets(
  ref: any[][],
  operation: any,
  call: CustomFunctions.Invocation,
): Promise<any[][]> {
  const place = toReference(call, 0, ref);
  const chosen = toOperation(operation);
  return keepFresh(call, [place, chosen], async (caller) =>
    applyOperation(chosen, await readOnEverySheet(place, caller)),
  );
}

/**
 * Returns the last value in a column; "" if there is none.
 * @customfunction
 * @volatile
 * @requiresAddress
 * @requiresParameterAddresses
 * @param ref Any cell of the column, as a reference or as text. This cell itself is skipped.
 * @given A1:A3 holds {"Reading";17;21}.
 * @example =UDF.LASTINCOLUMN(A1)
 * @result 21
 * @note One cell is enough; Excel on the web refuses A:A as an argument. A formula that returns "" is no
 *   value.
 */
export function lastInColumn(ref: any[][], call: CustomFunctions.Invocation): Promise<any[][]> {
  const column = { ...toReference(call, 0, ref), row: 0, rows: MAX_ROWS, columns: 1 };
  return keepFresh(call, [column], (caller) => lastValueIn(column, caller));
}

/**
 * Returns the last value in a row; "" if there is none.
 * @customfunction
 * @volatile
 * @requiresAddress
 * @requiresParameterAddresses
 * @param ref Any cell of the row, as a reference or as text. This cell itself is skipped.
 * @given A1:C1 holds {"Reading",17,21}.
 * @example =UDF.LASTINROW(A1)
 * @result 21
 * @note A formula that returns "" is no value.
 */
export function lastInRow(ref: any[][], call: CustomFunctions.Invocation): Promise<any[][]> {
  const row = { ...toReference(call, 0, ref), column: 0, columns: MAX_COLUMNS, rows: 1 };
  return keepFresh(call, [row], (caller) => lastValueIn(row, caller));
}

/**
 * Counts the cells that are not empty and lie in no hidden or filtered row or column.
 * @customfunction
 * @volatile
 * @requiresAddress
 * @requiresParameterAddresses
 * @param range A reference, or an address as text such as "A:A". This cell itself is skipped.
 * @given A1:A3 holds {"tea";"milk";"rice"}.
 * @given Row 2 is hidden.
 * @example =UDF.COUNTVISIBLE(A1:A3)
 * @result 2
 * @note Excel raises no event when a column is hidden or an advanced filter is applied. The count follows at
 *   the next edit, or press Refresh in the pane.
 * @note Excel on the web refuses A:A as a reference. As text, "A:A", it works everywhere.
 */
export function countVisible(range: any[][], call: CustomFunctions.Invocation): Promise<any[][]> {
  const place = toReference(call, 0, range, "range");
  return keepFresh(call, [place], (caller) => countVisibleCells(place, caller));
}

/**
 * Returns the name of a sheet.
 * @customfunction
 * @volatile
 * @requiresAddress
 * @requiresParameterAddresses
 * @param [ref] Any cell of the sheet. By default, this cell.
 * @given The sheets are Jan and Feb, and the formula is on Feb.
 * @example =UDF.SHEETNAME()
 * @result "Feb"
 * @note Excel 2021 raises no event when a tab is moved or renamed. Press Refresh in the pane there.
 */
export function sheetName(ref: any[][], call: CustomFunctions.Invocation): Promise<any[][]> {
  const { sheet } = toOptionalReference(call, 0, ref);
  return keepFresh(call, [sheet], () => sheetAtOffset(sheet, 0));
}

/**
 * Spills the names of all sheets down, in tab order, hidden ones too.
 * @customfunction
 * @volatile
 * @requiresAddress
 * @given The sheets are Jan and Feb, and the formula is on Feb.
 * @example =UDF.SHEETNAMES()
 * @result {"Jan";"Feb"}
 * @note Excel 2021 raises no event when a tab is moved or renamed. Press Refresh in the pane there.
 */
export function sheetNames(call: CustomFunctions.Invocation): Promise<any[][]> {
  return keepFresh(call, [], async () => (await readSheetNames()).map((name) => [name]));
}
