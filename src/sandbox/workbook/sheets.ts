import type { Injector } from "@univerjs/core";
import { SetRangeValuesMutation, SetRangeValuesUndoMutationFactory } from "@univerjs/sheets";
import type { FWorkbook } from "@univerjs/sheets/facade";
import { Sheet } from "./sheet";
import type { CellMatrix } from "./spills";
import { mutate } from "./undo";

/** The worksheets of a workbook. Each has one Sheet for as long as it exists. */
export class Sheets {
  private readonly byId = new Map<string, Sheet>();

  constructor(
    private readonly injector: Injector,
    private readonly book: FWorkbook,
  ) {}

  get all(): Sheet[] {
    return this.book
      .getWorkbook()
      .getSheetOrders()
      .map((id) => this.get(id));
  }

  get(id: string): Sheet {
    const sheet = this.withId(id);
    if (!sheet) throw new Error(`There is no sheet with the id ${id}.`);
    return sheet;
  }

  find(nameOrId: string): Sheet | undefined {
    return this.withId(nameOrId) ?? this.named(nameOrId);
  }

  named(name: string): Sheet | undefined {
    const wanted = name.toLowerCase();
    return this.all.find((sheet) => sheet.name.toLowerCase() === wanted);
  }

  private withId(id: string): Sheet | undefined {
    const worksheet = this.book.getWorkbook().getSheetBySheetId(id);
    const known = this.byId.get(id);
    if (!worksheet || known?.facade.getSheet() === worksheet) return worksheet ? known : undefined;
    const facade = this.book.getSheetBySheetId(id);
    if (!facade) return undefined;
    const sheet = new Sheet(facade, this.injector, (cells) => this.setCells(id, cells));
    this.byId.set(id, sheet);
    return sheet;
  }

  private setCells(subUnitId: string, cellValue: CellMatrix): void {
    const { id } = SetRangeValuesMutation;
    const params = { unitId: this.book.getId(), subUnitId, cellValue };
    const undo = this.injector.invoke(SetRangeValuesUndoMutationFactory, params);
    mutate(this.injector, params.unitId, { id, params }, { id, params: undo });
  }
}
