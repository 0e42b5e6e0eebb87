import { Sandbox } from "../../src/sandbox/node/sandbox";
import { LAST_COLUMN, LAST_ROW, rangeAt } from "../../src/sandbox/workbook/cells";
import { builtAddIn } from "../support/builtAddIn";
import { addVba } from "../support/vba";

const WHOLE_SHEET = rangeAt(0, 0, LAST_ROW + 1, LAST_COLUMN + 1);

/** The cells that the formula at `at` has filled, of those that were blank `before` it was typed. */
function spillOf(sheet, { startRow, startColumn }, before) {
  const isNew = (row, column) =>
    sheet.value(row, column) !== null && (before[row]?.[column] ?? null) === null;
  let [rows, columns] = [1, 1];
  while (isNew(startRow + rows, startColumn)) rows += 1;
  while (isNew(startRow, startColumn + columns)) columns += 1;
  return sheet.values(rangeAt(startRow, startColumn, rows, columns));
}

/** Cases that bring no cells share a workbook, since to start the add-in costs more than most of them do. */
const emptyWorkbooks = new Map<string, Sandbox>();

async function startWorkbook({ sheets, formats = {}, profile, host }) {
  const excel = await Sandbox.create(builtAddIn, { profile, host, sheets });
  for (const [address, pattern] of Object.entries(formats))
    await excel.user.format(address, (range) => range.setNumberFormat(pattern));
  await excel.start();
  return excel;
}

/** Adds the code as a user would, and types the formula. */
export async function runVbaCase(testCase) {
  const { vba, sheets, formats, entry, at = "Z1", profile, host } = testCase;
  const key = sheets || formats ? undefined : JSON.stringify([profile, host]);
  const excel = emptyWorkbooks.get(key) ?? (await startWorkbook(testCase));
  emptyWorkbooks.delete(key);
  try {
    const own = await addVba(excel, vba);
    const { sheetId, range } = excel.user.locate(at);
    const sheet = excel.workbook.sheet(sheetId);
    const used = sheet.usedRange(WHOLE_SHEET, true);
    const before = used ? sheet.values(rangeAt(0, 0, used.endRow + 1, used.endColumn + 1)) : [];
    await excel.user.type(at, entry);
    await excel.settle();
    const values = spillOf(sheet, range, before);
    if (key && values.flat().length === 1) {
      await excel.user.type(at, null);
      await excel.until(own.replaceAll([], true));
      emptyWorkbooks.set(key, excel);
    }
    return { value: values.flat().length > 1 ? values : values[0][0] };
  } finally {
    if (!emptyWorkbooks.has(key)) excel.dispose();
  }
}
