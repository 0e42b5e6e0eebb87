import { cellCount, intersect } from "../../excel/address";
import type { Place } from "../../excel/places";
import { XL } from "../objects/constants";
import { RangeObject } from "../objects/model";
import { budget } from "../values/budget";
import { cellAt } from "./scratchWorkbook";

/**
 * Macros use Range.SpecialCells to find their rows. A rule does not follow a filter, so all cells count as
 * visible, and so they do for the kinds that are not modelled.
 */
export function specialCells(range: RangeObject, kind: number): RangeObject {
  const { session, place } = range;
  const { sheet } = place;
  const used = session.workbook.usedArea(sheet) ?? cellAt(sheet, 0, 0);
  if (kind === XL.xlCellTypeLastCell)
    return range.at(used.row + used.rows - 1, used.column + used.columns - 1);
  if (![XL.xlCellTypeFormulas, XL.xlCellTypeConstants, XL.xlCellTypeBlanks].includes(kind)) return range;
  // A single cell stands for the whole sheet.
  const areas = cellCount(place) === 1 ? [used] : range.areas.flatMap((area) => intersect(area, used) ?? []);
  const cells = areas.flatMap((area) => {
    budget.spend(cellCount(area));
    const formulas = session.workbook.cells("formulas", { ...area, sheet });
    return session.workbook.cells("values", { ...area, sheet }).flatMap((values, down) =>
      values.flatMap((value, across): Place[] => {
        const own = formulas[down]?.[across]
          ? XL.xlCellTypeFormulas
          : value === null
            ? XL.xlCellTypeBlanks
            : XL.xlCellTypeConstants;
        return own === kind ? [cellAt(sheet, area.row + down, area.column + across)] : [];
      }),
    );
  });
  return RangeObject.of(session, cells);
}
