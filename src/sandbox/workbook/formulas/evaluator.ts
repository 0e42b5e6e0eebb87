import { ICommandService, type Injector, type Nullable } from "@univerjs/core";
import {
  AstTreeBuilder,
  IFormulaCurrentConfigService,
  IFormulaRuntimeService,
  Interpreter,
  ISheetRowFilteredService,
  LexerNode,
  LexerTreeBuilder,
  type BaseAstNode,
  type BaseValueObject,
} from "@univerjs/engine-formula";
import { SetRangeValuesMutation } from "@univerjs/sheets";
import { LAST_COLUMN, LAST_ROW, type Block } from "../cells";
import type { Sheets } from "../sheets";
import { correctEngine } from "./corrections";
import type { Formula } from "./graph";
import { isReference, rowsOf, scalarOf, type Operand } from "./operands";
import { Results } from "./results";
import { isMisread, standInFor } from "./translate";

/** Told of each read of a cell that has no new result. It may throw, to stop the formula. */
export type ReadWatcher = (sheetId: string, row: number, column: number) => void;

export interface Evaluation {
  result: BaseValueObject[][];
  /** The cells that an indirect formula read. */
  traced: Block[];
}

function referencesIn(node: BaseAstNode): Block[] {
  const value = node.getValue() as Nullable<Operand>;
  const own = value && isReference(value) && node.getChildren().length > 0 ? value.toUnitRanges() : [];
  return [
    ...own.map(({ sheetId, range }) => ({ sheetId, range })),
    ...node.getChildren().flatMap(referencesIn),
  ];
}

/** Univer's interpreter, one formula at a time. Results reach the sheets together, on `commit`. */
export class Evaluator {
  private readonly runtime: IFormulaRuntimeService;
  private readonly interpreter: Interpreter;
  private results: Record<string, Results> = {};
  private watcher: ReadWatcher | undefined;

  constructor(
    private readonly injector: Injector,
    private readonly unitId: string,
    private readonly sheets: Sheets,
  ) {
    this.runtime = injector.get(IFormulaRuntimeService);
    this.interpreter = injector.get(Interpreter);
    correctEngine(injector, sheets);
    injector
      .get(ISheetRowFilteredService)
      .register((_unitId, sheetId, row) => !!sheets.find(sheetId)?.facade.getSheet().getRowFiltered(row));
  }

  begin(): void {
    const { unitId } = this;
    const sheets = this.sheets.all;
    const config = this.injector.get(IFormulaCurrentConfigService);
    config.load({
      formulaData: {},
      arrayFormulaCellData: {
        [unitId]: Object.fromEntries(sheets.map(({ id, spills }) => [id, spills.cells])),
      },
      arrayFormulaRange: {},
      forceCalculate: false,
      dirtyRanges: [],
      dirtyNameMap: {},
      dirtyDefinedNameMap: {},
      dirtyUnitFeatureMap: {},
      dirtyUnitOtherFormulaMap: {},
    });
    this.runtime.reset();
    this.results = this.runtime.getUnitData()[unitId] = {};
    for (const sheet of sheets) {
      const { id, name } = sheet;
      this.results[id] = new Results(sheet, (row, column) => this.watcher?.(id, row, column));
      if (isMisread(name)) (config.getSheetNameMap()[unitId] ??= {})[standInFor(id)] = id;
    }
  }

  evaluate(formula: Formula, watcher: ReadWatcher): Evaluation {
    const { sheetId, range } = formula.cell;
    this.runtime.setCurrent(
      range.startRow,
      range.startColumn,
      LAST_ROW + 1,
      LAST_COLUMN + 1,
      sheetId,
      this.unitId,
    );
    const tree = (formula.tree ??= this.parse(formula.text));
    if (!tree) return { result: [[scalarOf({ error: "#VALUE!" })]], traced: [] };
    this.watcher = watcher;
    try {
      const operand = this.interpreter.execute({ node: tree, refOffsetX: 0, refOffsetY: 0 }) as Operand;
      // A formula that gives a blank shows 0.
      const result = rowsOf(operand).map((row) =>
        row.map((item) => (!item || item.isNull() ? scalarOf(0) : item)),
      );
      return { result, traced: formula.isIndirect ? referencesIn(tree) : [] };
    } finally {
      this.watcher = undefined;
      tree.resetCalculationState();
    }
  }

  /** Returns how far the formula's cell has changed. */
  store(formula: Formula, result: BaseValueObject[][]): number {
    return this.results[formula.cell.sheetId]?.store(formula, result) ?? 0;
  }

  commit(): void {
    const commands = this.injector.get(ICommandService);
    const options = { onlyLocal: true, fromFormula: true, applyFormulaCalculationResult: true };
    for (const [subUnitId, { changes: cellValue }] of Object.entries(this.results)) {
      if (Object.keys(cellValue).length === 0) continue;
      commands.syncExecuteCommand(
        SetRangeValuesMutation.id,
        { unitId: this.unitId, subUnitId, cellValue },
        options,
      );
    }
    this.runtime.reset();
  }

  private parse(text: string): BaseAstNode | undefined {
    const lexed = this.injector.get(LexerTreeBuilder).treeBuilder(text);
    return (lexed instanceof LexerNode && this.injector.get(AstTreeBuilder).parse(lexed)) || undefined;
  }
}
