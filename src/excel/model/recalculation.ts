import { roundTrip } from "../batch";
import { readSheets } from "./references";

/** What to allow for. Giving up on a slow model would only have it recalculated again. */
const FULL_RECALCULATION_MS = 60_000;

/**
 * Recalculates every formula on these sheets, or on all. It goes sheet by sheet because
 * `application.calculate` would take in the user's other workbooks too.
 */
export async function recalculateSheets(which: string[] | "all"): Promise<void> {
  const sheetIds = which === "all" ? (await readSheets()).map(({ id }) => id) : which;
  await roundTrip((context) => {
    for (const id of sheetIds) context.workbook.worksheets.getItem(id).calculate(true);
    return () => undefined;
  }, FULL_RECALCULATION_MS);
}
