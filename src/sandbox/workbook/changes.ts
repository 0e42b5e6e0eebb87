import { ObjectMatrix, type ICommandInfo, type IExecutionOptions, type IRange } from "@univerjs/core";
import * as sheets from "@univerjs/sheets";
import { enclose, LAST_COLUMN, LAST_ROW, rangeAt } from "./cells";

export type EditType = "RangeEdited" | "RowInserted" | "RowDeleted" | "ColumnInserted" | "ColumnDeleted";

/** Something that happened to a workbook, in the terms of Excel's events. */
export type Change = { sheetId: string } & (
  | { kind: "changed"; changeType: EditType; range: IRange }
  | { kind: "formatChanged"; range: IRange }
  | { kind: "rowHiddenChanged"; changeType: "Hidden" | "Unhidden"; range: IRange }
  | { kind: "rowSorted"; range: IRange; movedRows: number[] }
  | { kind: "calculated"; afterFunctionResults: boolean }
  | { kind: "added" | "deleted" | "moved" | "nameChanged" }
);

interface MutationParams {
  subUnitId: string;
  range: IRange;
  ranges: IRange[];
  sheet: { id: string };
  /** For each row that a sort filled, where its cells came from. */
  order: Record<number, number>;
  cellValue: sheets.ISetRangeValuesMutationParams["cellValue"];
  from: { subUnitId: string; value: MutationParams["cellValue"] };
  to: MutationParams["from"];
}

const wholeRows = (range: IRange): IRange => ({ ...range, startColumn: 0, endColumn: LAST_COLUMN });
const wholeColumns = (range: IRange): IRange => ({ ...range, startRow: 0, endRow: LAST_ROW });

function cellChanges(sheetId: string, cells: MutationParams["cellValue"]): Change[] {
  let edited: IRange | undefined;
  let formatted: IRange | undefined;
  new ObjectMatrix(cells).forValue((row, column, cell) => {
    if (!cell || "v" in cell || "f" in cell) edited = enclose(edited, rangeAt(row, column));
    else formatted = enclose(formatted, rangeAt(row, column));
  });
  return [
    ...(edited ? [{ kind: "changed", changeType: "RangeEdited", sheetId, range: edited } as const] : []),
    ...(formatted ? [{ kind: "formatChanged", sheetId, range: formatted } as const] : []),
  ];
}

function shift(changeType: EditType, widen: typeof wholeRows): (params: MutationParams) => Change[] {
  return ({ subUnitId, range }) => [{ kind: "changed", changeType, sheetId: subUnitId, range: widen(range) }];
}

function hiding(changeType: "Hidden" | "Unhidden"): (params: MutationParams) => Change[] {
  return ({ subUnitId: sheetId, ranges }) =>
    ranges.map((range) => ({ kind: "rowHiddenChanged", changeType, sheetId, range: wholeRows(range) }));
}

const TRANSLATIONS: Record<string, (params: MutationParams) => Change[]> = {
  [sheets.SetRangeValuesMutation.id]: ({ subUnitId, cellValue }) => cellChanges(subUnitId, cellValue),
  [sheets.MoveRangeMutation.id]: ({ from, to }) =>
    [from, to].flatMap((end) => cellChanges(end.subUnitId, end.value)),
  [sheets.ReorderRangeMutation.id]: ({ subUnitId, range, order }) => [
    { kind: "rowSorted", sheetId: subUnitId, range, movedRows: Object.keys(order).map(Number) },
  ],
  [sheets.InsertRowMutation.id]: shift("RowInserted", wholeRows),
  [sheets.RemoveRowMutation.id]: shift("RowDeleted", wholeRows),
  [sheets.InsertColMutation.id]: shift("ColumnInserted", wholeColumns),
  [sheets.RemoveColMutation.id]: shift("ColumnDeleted", wholeColumns),
  [sheets.SetRowHiddenMutation.id]: hiding("Hidden"),
  [sheets.SetRowVisibleMutation.id]: hiding("Unhidden"),
  [sheets.InsertSheetMutation.id]: ({ sheet }) => [{ kind: "added", sheetId: sheet.id }],
  [sheets.RemoveSheetMutation.id]: ({ subUnitId }) => [{ kind: "deleted", sheetId: subUnitId }],
  [sheets.SetWorksheetOrderMutation.id]: ({ subUnitId }) => [{ kind: "moved", sheetId: subUnitId }],
  [sheets.SetWorksheetNameMutation.id]: ({ subUnitId }) => [{ kind: "nameChanged", sheetId: subUnitId }],
};

export function changesOf(command: ICommandInfo, options: IExecutionOptions | undefined): Change[] {
  if (options?.fromFormula) return [];
  return TRANSLATIONS[command.id]?.(command.params as MutationParams) ?? [];
}

/** Univer rewrites formulas when cells shift or a sheet is renamed. Excel does not report those as edits. */
export function withoutSideEffects(changes: Change[]): Change[] {
  const structural = changes.filter((change) =>
    change.kind === "changed" ? change.changeType !== "RangeEdited" : change.kind !== "formatChanged",
  );
  return structural.length > 0 ? structural : changes;
}
