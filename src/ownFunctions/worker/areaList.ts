import { boundingArea, cellCount, intersect, type Area } from "../../excel/address";
import { covers } from "../../vba/objects/usedCells";

/** A loop moves along a few rows or columns at a time, so only the latest areas can take in a new one. */
const LOOK_BACK = 8;

const MAX_AREAS = 256;

function makeRectangle(a: Area, b: Area): boolean {
  const shared = intersect(a, b);
  return cellCount(boundingArea(a, b)) === cellCount(a) + cellCount(b) - (shared ? cellCount(shared) : 0);
}

/** Adds `area` to the cells of `areas`. The list holds no other cells, until it grows too long to be exact. */
export function addArea(areas: Area[], area: Area): void {
  for (let index = areas.length - 1; index >= Math.max(0, areas.length - LOOK_BACK); index--) {
    const other = areas[index] as Area;
    if (covers(other, area)) return;
    if (makeRectangle(other, area)) {
      areas.splice(index, 1);
      return addArea(areas, boundingArea(other, area));
    }
  }
  if (areas.some((other) => covers(other, area))) return;
  areas.push(area);
  if (areas.length > MAX_AREAS) areas.splice(0, areas.length, areas.reduce(boundingArea));
}
