import type { Block } from "./cells";
import type { Workbook } from "./workbook";

/** The ranges that the formulas in `block` refer to, at any depth. INDIRECT and OFFSET are not followed. */
export function precedentsOf({ calculation }: Workbook, block: Block): Block[] {
  const found = new Map<string, Block>();
  const unvisited = [block];
  for (const each of unvisited) {
    for (const precedent of calculation.directPrecedents(each)) {
      const { startRow, startColumn, endRow, endColumn } = precedent.range;
      const key = [precedent.sheetId, startRow, startColumn, endRow, endColumn].join();
      if (found.has(key)) continue;
      found.set(key, precedent);
      unvisited.push(precedent);
    }
  }
  return [...found.values()];
}
