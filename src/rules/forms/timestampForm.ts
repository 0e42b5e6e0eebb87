import { intersect, MAX_ROWS, quoteSheet } from "../../excel/address";
import { absoluteFormula } from "../../excel/model/references";
import type { TimestampDraft } from "./drafts";
import type { Fields, Own } from "./fields";

export async function readTimestamp(fields: Fields, draft: TimestampDraft): Promise<Own<"timestamp">> {
  const { kind, firstEditOnly, clearWithCell } = draft;
  const watched = (await fields.range("watched", draft.watched))?.place;
  const letters = /^\$?([A-Z]{1,3})$/i.exec(draft.stamp.trim())?.[1];
  const onWatchedSheet = watched ? `${quoteSheet(watched.sheet)}!` : "";
  const given = await fields.range("stamp", letters ? `${onWatchedSheet}${letters}:${letters}` : draft.stamp);
  if (given) {
    const place = { ...given.place, row: 0, rows: MAX_ROWS };
    fields.ranges.set("stamp", { ...given, place, formula: absoluteFormula(place) });
    if (place.columns > 1) fields.refuse("stamp", "Choose one column.");
    if (watched && place.sheetId !== watched.sheetId)
      fields.refuse("stamp", "Choose a column on the same sheet as the watched cells.");
    if (watched && intersect(place, watched))
      fields.refuse("stamp", "Choose a column outside the watched cells.");
  }
  const numberFormat = fields.text("numberFormat", draft.numberFormat);
  if (!/[ymdhs]/i.test(numberFormat))
    fields.refuse("numberFormat", "Enter a date or time format, such as yyyy-mm-dd hh:mm.");
  return { kind, firstEditOnly, clearWithCell, numberFormat };
}
