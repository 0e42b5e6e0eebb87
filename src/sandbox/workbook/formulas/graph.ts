import { RTree } from "@univerjs/core";
import type { BaseAstNode } from "@univerjs/engine-formula";
import { isOneCell, rangeAt, type Block } from "../cells";
import type { Names } from "../names";
import type { Sheets } from "../sheets";
import { CellMap } from "./cellMap";
import { translate, type Translation } from "./translate";

/** Calculated in every recalculation. */
const VOLATILE = ["RAND", "RANDBETWEEN", "RANDARRAY", "NOW", "TODAY"];
/** Which cells these read is known only once they have been calculated. */
const INDIRECT = ["OFFSET", "INDIRECT", ":"];
/** Their results change when cells or sheets move. */
const POSITIONAL = ["ROW", "COLUMN", "ROWS", "COLUMNS", "CELL", "SHEET", "SHEETS", ...INDIRECT];

/** RTree files its items under a workbook, and there is only one. */
const unitId = "workbook";

/** Cells that formulas read. All the formulas that read the same cells share one. */
export interface Area {
  readers: Set<Formula>;
}

export interface Formula extends Translation {
  cell: Block;
  /** As the cell holds it. */
  source: string;
  isIndirect: boolean;
  areas: Area[];
  /** Parsed when it is first calculated. */
  tree?: BaseAstNode;
}

/** Every formula, and which cells each reads. It is kept up to date cell by cell. */
export class Graph {
  readonly volatile = new Set<Formula>();
  readonly positional = new Set<Formula>();
  /** Indirect formulas that have not been calculated yet, so that any change may concern them. */
  readonly untraced = new Set<Formula>();

  private readonly formulas = new CellMap<Formula>();
  private readonly byName = new Map<string, Set<Formula>>();
  private readonly singleCells = new CellMap<Area>();
  private readonly ranges = new Map<string, Area>();
  private readonly rangeTree = new RTree();

  constructor(
    private readonly sheets: Sheets,
    private readonly names: Names,
  ) {
    for (const sheet of sheets.all) this.refresh({ sheetId: sheet.id, range: sheet.extent });
  }

  at(sheetId: string, row: number, column: number): Formula | undefined {
    return this.formulas.get(sheetId, row, column);
  }

  within(block: Block): Formula[] {
    return this.formulas.within(block);
  }

  mentioning(name: string): Formula[] {
    return [...(this.byName.get(name.toLowerCase()) ?? [])];
  }

  areasOver(block: Block): Area[] {
    const areas = this.singleCells.within(block);
    for (const key of this.rangeTree.searchGenerator({ ...block, unitId })) {
      areas.push(this.ranges.get(String(key)) as Area);
    }
    return areas;
  }

  /** Takes in what the block's cells hold now. */
  refresh(block: Block): void {
    const sheet = this.sheets.find(block.sheetId);
    const gone = new Set(this.within(block));
    for (const { row, column, formula } of sheet?.formulasIn(block.range) ?? []) {
      const known = this.at(block.sheetId, row, column);
      if (known) gone.delete(known);
      if (known?.source !== formula)
        this.add({ sheetId: block.sheetId, range: rangeAt(row, column) }, formula);
    }
    for (const formula of gone) this.remove(formula);
  }

  /** Takes in what a name stands for now. */
  refreshName(name: string): void {
    for (const { cell, source } of this.mentioning(name)) this.add(cell, source);
  }

  /** Notes the cells that an indirect formula turned out to read. */
  trace(formula: Formula, blocks: Block[]): void {
    this.untraced.delete(formula);
    this.connect(formula, [...formula.reads, ...blocks]);
  }

  private add(cell: Block, source: string): void {
    const old = this.at(cell.sheetId, cell.range.startRow, cell.range.startColumn);
    if (old) this.remove(old);
    const translation = translate(source, cell, this.sheets, this.names);
    const calls = (list: string[]): boolean => translation.functions.some((name) => list.includes(name));
    const formula: Formula = { ...translation, cell, source, isIndirect: calls(INDIRECT), areas: [] };
    this.formulas.set(cell, formula);
    this.connect(formula, formula.reads);
    if (calls(VOLATILE)) this.volatile.add(formula);
    if (calls(POSITIONAL)) this.positional.add(formula);
    if (formula.isIndirect) this.untraced.add(formula);
    for (const name of formula.names) {
      this.byName.set(name, (this.byName.get(name) ?? new Set<Formula>()).add(formula));
    }
  }

  private remove(formula: Formula): void {
    this.formulas.delete(formula.cell);
    this.connect(formula, []);
    for (const group of [this.volatile, this.positional, this.untraced]) group.delete(formula);
    for (const name of formula.names) this.byName.get(name)?.delete(formula);
  }

  private connect(formula: Formula, blocks: Block[]): void {
    for (const area of formula.areas) area.readers.delete(formula);
    formula.areas = blocks.map((block) => this.areaOf(block));
    for (const area of formula.areas) area.readers.add(formula);
  }

  private areaOf(block: Block): Area {
    const { startRow, startColumn, endRow, endColumn } = block.range;
    const key = isOneCell(block.range)
      ? ""
      : [block.sheetId, startRow, startColumn, endRow, endColumn].join();
    const known = key ? this.ranges.get(key) : this.singleCells.get(block.sheetId, startRow, startColumn);
    if (known) return known;
    const area: Area = { readers: new Set() };
    if (!key) this.singleCells.set(block, area);
    else {
      this.ranges.set(key, area);
      this.rangeTree.insert({ ...block, unitId, id: key });
    }
    return area;
  }
}
