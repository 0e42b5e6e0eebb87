import { LexerTreeBuilder, sequenceNodeType } from "@univerjs/engine-formula";
import { isFormula, mapCells, overlap, type Block } from "./cells";
import type { Workbook } from "./workbook";

/** Every range that the formulas in `block` refer to, directly or at any depth. INDIRECT and OFFSET are not followed. */
export function precedentsOf(workbook: Workbook, block: Block, depth: "direct" | "all"): Block[] {
  const lexer = workbook.injector.get(LexerTreeBuilder);
  const found = new Map<string, Block>();
  const unvisited = [block];
  for (const { sheetId, range } of unvisited) {
    const sheet = workbook.sheet(sheetId);
    const cells = overlap(range, sheet.extent);
    const formulas = cells ? mapCells(cells, (row, column) => sheet.content(row, column)).flat() : [];
    for (const node of formulas
      .filter(isFormula)
      .flatMap((cell) => lexer.sequenceNodesBuilder(cell.formula))) {
      if (typeof node !== "object" || node.nodeType === sequenceNodeType.STRING) continue;
      const precedent = workbook.names.resolve(node.token.trim(), sheetId);
      const key = JSON.stringify(precedent);
      if (!precedent || found.has(key)) continue;
      found.set(key, precedent);
      if (depth === "all") unvisited.push(precedent);
    }
  }
  return [...found.values()];
}
