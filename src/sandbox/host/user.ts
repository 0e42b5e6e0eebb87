import type { FRange } from "@univerjs/sheets/facade";
import { clearFilter, filterOut } from "./filters";
import { releaseArrays } from "./members/arrays";
import { numberFormatAt, roundedAsDisplayed } from "./numberFormats";
import { sortRows } from "./sorting";
import { asTyped, isFormula, rangeAt, sizeOf, type Block, type Content } from "../workbook/cells";
import type { Sheet } from "../workbook/sheet";
import type { Workbook } from "../workbook/workbook";

/** A person at the keyboard. An address without a sheet means the first sheet. */
export class User {
  constructor(
    private readonly workbook: Workbook,
    private readonly person: string,
  ) {}

  /** Text is read as Excel reads typing: "=A1" is a formula, and "'007" is text. */
  type(address: string, entry: Content): Promise<void> {
    return this.paste(address, [[entry]]);
  }

  paste(address: string, entries: Content[][]): Promise<void> {
    return this.enter({ [address]: entries.map((row) => row.map(asTyped)) });
  }

  /** Puts each block of contents at its address exactly as given, in one step. */
  enter(blocks: Record<string, Content[][]>): Promise<void> {
    return this.act(async () => {
      const formulas: Block[] = [];
      for (const [address, contents] of Object.entries(blocks)) {
        const { sheetId, range } = this.locate(address);
        const cells = rangeAt(range.startRow, range.startColumn, contents.length, contents[0]?.length);
        const sheet = this.workbook.sheet(sheetId);
        releaseArrays(sheet, cells);
        sheet.write(range.startRow, range.startColumn, this.atPrecision(sheet, cells, contents));
        if (contents.some((row) => row.some(isFormula))) formulas.push({ sheetId, range: cells });
      }
      // Even in manual mode, a formula is calculated as it is entered.
      const { calculation } = this.workbook;
      if (calculation.manual && formulas.length > 0)
        await calculation.calculateOnly(formulas, "recalculation");
    });
  }

  /** Sets a font, a fill or a merge, through Univer's own range. */
  format(address: string, change: (range: FRange) => unknown): Promise<void> {
    return this.onRange(address, (sheet, { range }) => change(sheet.range(range)));
  }

  select(address: string): Promise<void> {
    return this.onRange(address, (sheet, { range }) => {
      sheet.facade.activate();
      sheet.range(range).activate();
    });
  }

  /** `address` is whole rows, such as "3:4". */
  changeRows(address: string, action: "insertRows" | "deleteRows" | "hideRows" | "showRows"): Promise<void> {
    return this.onRange(address, (sheet, { range }) =>
      sheet.facade[action](range.startRow, sizeOf(range).rows),
    );
  }

  /** `address` is whole columns, such as "B:B". */
  changeColumns(
    address: string,
    action: "insertColumns" | "deleteColumns" | "hideColumns" | "showColumns",
  ): Promise<void> {
    return this.onRange(address, (sheet, { range }) =>
      sheet.facade[action](range.startColumn, sizeOf(range).columns),
    );
  }

  /** `address` is whole rows, such as "3:4". */
  filterOut(address: string): Promise<void> {
    return this.onRange(address, (sheet, { range }) => filterOut(sheet, range));
  }

  clearFilter(sheetName: string): Promise<void> {
    return this.act(() => clearFilter(this.sheet(sheetName)));
  }

  /** Sorts upward by a column of the sheet, such as "A". */
  sort(address: string, by: string): Promise<void> {
    const { startColumn } = this.locate(`${by}1`).range;
    return this.onRange(address, (sheet, { range }) => sortRows(this.workbook, sheet, range, startColumn));
  }

  addSheet(name: string): Promise<void> {
    return this.act(() => this.workbook.addSheet(name));
  }

  renameSheet(name: string, newName: string): Promise<void> {
    return this.act(() => this.sheet(name).facade.setName(newName));
  }

  moveSheet(name: string, position: number): Promise<void> {
    return this.act(() => this.workbook.facade.moveSheet(this.sheet(name).facade, position));
  }

  deleteSheet(name: string): Promise<void> {
    return this.act(() => this.workbook.facade.deleteSheet(this.sheet(name).facade));
  }

  /** As in Excel, the copy gets its own version of each name that points at the original. */
  copySheet(name: string, copyName: string): Promise<void> {
    return this.act(() => {
      const { facade, names } = this.workbook;
      const original = this.sheet(name);
      const copy = this.workbook.sheet(facade.duplicateSheet(original.facade).setName(copyName).getSheetId());
      for (const defined of names.list()) {
        const block = names.resolve(defined.name);
        if (block?.sheetId !== original.id) continue;
        names.define({ ...defined, formula: `=${copy.address(block.range)}`, sheetId: copy.id });
      }
    });
  }

  protectSheet(name: string, unlocked: string[] = []): void {
    const sheet = this.sheet(name);
    sheet.protected = true;
    sheet.unlocked.push(...unlocked.map((address) => this.locate(address).range));
  }

  defineName(name: string, formula: string): Promise<void> {
    return this.act(() => this.workbook.names.define({ name, formula, visible: true }));
  }

  /** Makes or resizes a table. `address` includes the header row. */
  defineTable(name: string, address: string): Promise<void> {
    return this.act(() => this.workbook.names.defineTable(name, this.locate(address)));
  }

  pressF9(): Promise<void> {
    return this.act(() => this.workbook.calculation.recalculate());
  }

  undo(): Promise<void> {
    return this.act(() => this.workbook.undo());
  }

  locate(address: string): Block {
    const block = this.workbook.names.resolve(address, this.workbook.sheets[0]?.id);
    if (!block) throw new Error(`"${address}" is not in the workbook.`);
    return block;
  }

  private atPrecision(
    sheet: Sheet,
    { startRow, startColumn }: Block["range"],
    contents: Content[][],
  ): Content[][] {
    if (!this.workbook.precisionAsDisplayed) return contents;
    return contents.map((line, down) =>
      line.map((content, across) =>
        typeof content === "number"
          ? roundedAsDisplayed(content, numberFormatAt(sheet, startRow + down, startColumn + across))
          : content,
      ),
    );
  }

  private sheet(name: string): Sheet {
    const sheet = this.workbook.findSheet(name);
    if (!sheet) throw new Error(`There is no sheet "${name}".`);
    return sheet;
  }

  private onRange(address: string, work: (sheet: Sheet, block: Block) => unknown): Promise<void> {
    return this.act(() => {
      const block = this.locate(address);
      return work(this.workbook.sheet(block.sheetId), block);
    });
  }

  private async act(work: () => unknown): Promise<void> {
    await this.workbook.actAs({ person: this.person, viaAddIn: false }, work);
  }
}
