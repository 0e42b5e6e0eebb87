/* Nothing in a formula's text says what it will spill, so its converted result decides how it is laid out. */
import { cellCount, type Area } from "../../excel/address";
import { isStillCalculating, type Entry } from "../../excel/cell";
import { readSpills } from "../../excel/convert/readCells";
import { hasTake } from "../../excel/convert/writeCells";
import { sameShape } from "../../excel/places";
import { groupBy } from "../../excel/send";
import type { CellSite } from "../findings";
import { fitFormula } from "../formula/rewrite";
import { isCellEdit, type Edit } from "./edits";
import { isErrorValue, type Snapshot } from "./values";

function layoutFor(
  { site, layout, extent }: Edit<CellSite>,
  first: Entry,
  spill: Area | undefined,
): Edit["layout"] {
  const isBlocked = first === "#SPILL!";
  if (cellCount(site.area) === 1) return isBlocked || (spill && cellCount(spill) > 1) ? "fitted" : layout;
  // Copies of a formula that gives an array stand in each other's way, so these cells were one array.
  if (layout === "each") return isBlocked ? "spill" : layout;
  if (spill && sameShape(spill, site.area)) return layout;
  return extent === "unclear" && !spill && !isErrorValue(first) ? "each" : "fitted";
}

/** Gives a new layout to each edit whose result does not fill exactly its cells, and returns those edits. */
export async function refit(edits: Edit[], values: Snapshot): Promise<Edit[]> {
  const firstOf = ({ site }: Edit<CellSite>): Entry | undefined => values.get(site)?.[0]?.[0];
  const open = edits.filter(isCellEdit).filter((edit) => {
    const first = firstOf(edit);
    const isSettled = first !== undefined && !isStillCalculating(first);
    return (
      isSettled &&
      edit.holds === "after" &&
      !edit.obstacle &&
      edit.extent !== "free" &&
      edit.layout !== "fitted"
    );
  });
  const changed: Edit[] = [];
  for (const group of groupBy(open, ({ site }) => site.sheet.id)) {
    const spills = await readSpills(
      group[0]?.site.sheet.id ?? "",
      group.map(({ site }) => site.area),
    );
    group.forEach((edit, index) => {
      const layout = layoutFor(edit, firstOf(edit) ?? "", spills[index]);
      if (layout === edit.layout) return;
      if (layout === "fitted") edit.after = fitFormula(edit.after, edit.site.area, hasTake());
      edit.layout = layout;
      changed.push(edit);
    });
  }
  return changed;
}
