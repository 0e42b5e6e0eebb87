import {
  ObjectMatrix,
  type ICellData,
  type Injector,
  type IRange,
  type IStyleData,
  type Nullable,
} from "@univerjs/core";
import { FormulaDataModel } from "@univerjs/engine-formula";
import type { FRange, FWorksheet } from "@univerjs/sheets/facade";
import {
  cellOf,
  enclose,
  formatReference,
  isFormula,
  mapCells,
  overlap,
  rangeAt,
  valueOfCell,
  type Block,
  type Content,
  type Value,
} from "./cells";
import type { Shift } from "./shifts";
import { firstCellOf, Spills, type CellMatrix } from "./spills";

/** One worksheet. Univer's sheets have a size; this one grows on demand, to look as large as Excel's. */
export class Sheet {
  protected = false;
  readonly unlocked: IRange[] = [];
  /** The extents of Ctrl+Shift+Enter formulas. Each formula lives in the first cell of its extent. */
  readonly legacyArrays: IRange[] = [];
  readonly spills = new Spills(
    () => ((this.formulas.getArrayFormulaCellData()[this.unitId] ??= {})[this.id] ??= {}) as CellMatrix,
  );
  private readonly formulas: FormulaDataModel;

  constructor(
    readonly facade: FWorksheet,
    injector: Injector,
    private readonly apply: (cells: CellMatrix) => void,
  ) {
    this.formulas = injector.get(FormulaDataModel);
  }

  get id(): string {
    return this.facade.getSheetId();
  }

  get name(): string {
    return this.facade.getSheetName();
  }

  get extent(): IRange {
    return rangeAt(0, 0, this.facade.getMaxRows(), this.facade.getMaxColumns());
  }

  address(range: IRange): string {
    return formatReference(this.name, range);
  }

  value(row: number, column: number): Value {
    const own = this.facade.getSheet().getCellRaw(row, column);
    return valueOfCell(own) ?? valueOfCell(this.spills.cell(row, column));
  }

  values(range: IRange): Value[][] {
    return mapCells(range, (row, column) => this.value(row, column));
  }

  content(row: number, column: number): Content {
    const cell = this.facade.getSheet().getCellRaw(row, column);
    const formula = cell?.si
      ? this.formulas.getFormulaStringByCell(row, column, this.id, this.unitId)
      : cell?.f;
    return formula ? { formula } : valueOfCell(cell);
  }

  formulasIn(range: IRange): { row: number; column: number; formula: string }[] {
    const found: { row: number; column: number; formula: string }[] = [];
    const rows = this.facade.getSheet().getCellMatrix().getMatrix();
    const lastRow = Math.min(range.endRow, this.facade.getMaxRows() - 1);
    for (let row = range.startRow; row <= lastRow; row += 1) {
      for (const column of Object.keys(rows[row] ?? {}).map(Number)) {
        const content = column >= range.startColumn && column <= range.endColumn && this.content(row, column);
        if (isFormula(content)) found.push({ row, column, formula: content.formula });
      }
    }
    return found;
  }

  /** The cells whose formula contains `text`, in either case. */
  formulasWith(text: string): IRange[] {
    return this.formulasIn(this.extent)
      .filter(({ formula }) => formula.toUpperCase().includes(text.toUpperCase()))
      .map(({ row, column }) => rangeAt(row, column));
  }

  /** The extent of the Ctrl+Shift+Enter formula that lives in this cell. */
  legacyArrayAt(row: number, column: number): IRange | undefined {
    return this.legacyArrays.find(({ startRow, startColumn }) => startRow === row && startColumn === column);
  }

  /** Ends the spills whose formula an edit of `range` has replaced. Returns what to calculate because of them. */
  spillsUpsetBy(range: IRange): Block[] {
    const upset = this.spills.over(range).flatMap((spill) => {
      const content = this.content(spill.range.startRow, spill.range.startColumn);
      if (isFormula(content) && content.formula === spill.formula) return [firstCellOf(spill.range)];
      this.spills.remove(spill);
      return [spill.range, ...this.spills.over(spill.range).map((other) => firstCellOf(other.range))];
    });
    return upset.map((cells) => ({ sheetId: this.id, range: cells }));
  }

  /** Moves array formulas with their cells. Returns what to calculate: those spill afresh. */
  follow(shift: Shift): Block[] {
    const extents = this.legacyArrays.splice(0).flatMap((extent) => shift.follow(extent) ?? []);
    for (const extent of extents) this.legacyArrays.push(extent);
    return this.spills.over(shift.moved).flatMap((spill) => {
      this.spills.remove(spill);
      const range = shift.follow(spill.range);
      return range ? [{ sheetId: this.id, range }] : [];
    });
  }

  style(row: number, column: number): IStyleData {
    return this.facade.getSheet().getComposedCellStyle(row, column);
  }

  isLocked(row: number, column: number): boolean {
    return !this.unlocked.some((range) => overlap(range, rangeAt(row, column)));
  }

  /** `undefined` leaves a cell as it is. */
  write(row: number, column: number, contents: (Content | undefined)[][]): void {
    this.growToHold(rangeAt(row, column, contents.length, contents[0]?.length));
    const cells: CellMatrix = {};
    contents.forEach((line, down) =>
      line.forEach((content, across) => {
        if (content !== undefined) (cells[row + down] ??= {})[column + across] = cellOf(content);
      }),
    );
    this.apply(cells);
  }

  /** The smallest range around the cells of `within` that hold something or, unless `valuesOnly`, a format. */
  usedRange(within: IRange, valuesOnly: boolean): IRange | undefined {
    let used: IRange | undefined;
    const include = (row: number, column: number, cell: Nullable<ICellData>): void => {
      const counts = cell && (valueOfCell(cell) !== null || cell.f || cell.si || (!valuesOnly && cell.s));
      if (counts && overlap(within, rangeAt(row, column))) used = enclose(used, rangeAt(row, column));
    };
    this.facade.getSheet().getCellMatrix().forValue(include);
    new ObjectMatrix(this.spills.cells).forValue(include);
    for (const extent of this.legacyArrays) {
      const part = overlap(within, extent);
      if (part) used = enclose(used, part);
    }
    return used;
  }

  /** Univer's own handle, for formats, merging and selection. */
  range(range: IRange): FRange {
    this.growToHold(range);
    return this.facade.getRange(range);
  }

  growToHold({ endRow, endColumn }: IRange): void {
    if (endRow >= this.facade.getMaxRows()) this.facade.setRowCount(endRow + 1);
    if (endColumn >= this.facade.getMaxColumns()) this.facade.setColumnCount(endColumn + 1);
  }

  private get unitId(): string {
    return this.facade.getSheet().getUnitId();
  }
}
