import { MAX_COLUMNS, MAX_ROWS, quoteSheet } from "../../excel/address";
import { absoluteFormula } from "../../excel/model/references";
import { MAX_CELLS } from "../limits";
import type { RecalculationDraft } from "./drafts";
import type { Fields, Own } from "./fields";

export async function readRecalculation(
  fields: Fields,
  draft: RecalculationDraft,
): Promise<Own<"recalculation">> {
  await fields.range("watched", draft.watched, MAX_CELLS);
  const found = draft.sheet ? await fields.range("sheet", `${quoteSheet(draft.sheet)}!A1`) : undefined;
  if (found) {
    // A name for the whole sheet outlives any row or column that is deleted from it.
    const place = { ...found.place, rows: MAX_ROWS, columns: MAX_COLUMNS };
    fields.ranges.set("sheet", { place, formula: absoluteFormula(place) });
  }
  return { kind: draft.kind, scope: draft.sheet ? "sheet" : "workbook" };
}
