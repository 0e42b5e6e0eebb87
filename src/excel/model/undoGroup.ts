import { afterCellEdit, errorCode, roundTrip, sync, type RoundTrip } from "../batch";

let mergingFailed = false;

/**
 * Runs `work` so that one Undo takes back all its round trips, where Excel can merge them. Some builds that
 * declare the option throw on it, so after any error from Excel it is not asked for again.
 */
export async function inOneUndoStep<T>(work: (trip: RoundTrip) => Promise<T>): Promise<T> {
  if (mergingFailed || !Office.context.requirements.isSetSupported("ExcelApi", "1.20"))
    return work(roundTrip);
  let begun = false;
  try {
    return await Excel.run({ mergeUndoGroup: true }, (context) => {
      begun = true;
      return work((queue, calculationMs) =>
        afterCellEdit(async () => {
          const read = queue(context);
          await sync(context, calculationMs);
          return read();
        }),
      );
    });
  } catch (error) {
    mergingFailed = !begun || errorCode(error) !== undefined;
    if (begun) throw error;
    return work(roundTrip);
  }
}
