import {
  ICommandService,
  type ICommandInfo,
  type IExecutionOptions,
  type Injector,
  type Nullable,
} from "@univerjs/core";
import { FormulaCalculationTriggerService, IActiveDirtyManagerService } from "@univerjs/engine-formula";
import { SetWorksheetNameMutation, SetWorksheetOrderMutation } from "@univerjs/sheets";
import { LAST_COLUMN, LAST_ROW, rangeAt, type Block } from "./cells";
import { Evaluator } from "./formulas/evaluator";
import { Graph } from "./formulas/graph";
import { Pass, type Work } from "./formulas/pass";
import type { Names } from "./names";
import type { Sheets } from "./sheets";
import { shiftOf } from "./shifts";

/** Excel's defaults for iterative calculation. The first also bounds spills that set each other off. */
const MAX_PASSES = 100;
const SETTLED_CHANGE = 0.001;

const WHOLE_SHEET = rangeAt(0, 0, LAST_ROW + 1, LAST_COLUMN + 1);
const SHEET_MUTATIONS = [SetWorksheetNameMutation.id, SetWorksheetOrderMutation.id];

type Cause = "recalculation" | "functionResults";

export interface CalculationListener {
  /** A recalculation begins. Returns the cells that every recalculation includes. */
  starting(): Block[];
  finished(sheetIds: string[], cause: Cause): void;
  /** Something changed in automatic mode. */
  needed(): void;
  iterates(): boolean;
}

/** What has changed since some moment. */
class Edits {
  readonly blocks: Block[] = [];
  readonly names = new Set<string>();
  /** Cells or sheets have moved. */
  moved = false;

  get any(): boolean {
    return this.blocks.length > 0 || this.names.size > 0 || this.moved;
  }
}

/**
 * Calculates when Excel would, and only what a change concerns. Univer's own calculation is turned off: it goes
 * through every formula of the workbook each time.
 */
export class Calculation {
  manual = false;
  private uncalculated = new Edits();
  /** What the graph has yet to take in. */
  private unread = new Edits();
  private knownGraph: Graph | undefined;
  private evaluator: Evaluator | undefined;

  constructor(
    private readonly injector: Injector,
    private readonly unitId: string,
    private readonly sheets: Sheets,
    private readonly names: Names,
    private readonly listener: CalculationListener,
  ) {
    injector.get(FormulaCalculationTriggerService).dispose();
    injector.get(ICommandService).onCommandExecuted((command, options) => this.note(command, options));
  }

  get pending(): boolean {
    return this.uncalculated.any;
  }

  /** Brings formulas up to date, unless the mode is manual. */
  async settle(): Promise<void> {
    if (this.pending && !this.manual) await this.recalculate();
  }

  /** F9: whatever changed, everything volatile, and the cells in `also`. */
  async recalculate(also: Block[] = []): Promise<void> {
    const { blocks, names, moved } = this.uncalculated;
    this.uncalculated = new Edits();
    const { graph } = this;
    const changed = [...blocks, ...also, ...this.listener.starting()];
    const formulas = [
      ...changed.flatMap((block) => graph.within(block)),
      ...[...names].flatMap((name) => graph.mentioning(name)),
      ...graph.volatile,
      ...(moved ? graph.positional : []),
    ];
    this.run({ formulas, changed }, "recalculation");
  }

  /** Calculates these cells now, also in manual mode, and leaves other changes waiting. */
  async calculateOnly(cells: Block[], cause: Cause): Promise<void> {
    if (cause === "recalculation") this.listener.starting();
    const formulas = cells.flatMap((block) => this.graph.within(block));
    if (formulas.length > 0) this.run({ formulas, changed: [] }, cause);
  }

  /** The next recalculation includes these cells. */
  markDirty(blocks: Block[]): void {
    this.edit((edits) => blocks.forEach((block) => edits.blocks.push(block)));
  }

  /** The cells that the formulas in `block` refer to, through names too. INDIRECT and OFFSET are not followed. */
  directPrecedents(block: Block): Block[] {
    return this.graph.within(block).flatMap(({ reads }) => reads);
  }

  /** Takes the results that the cells hold as up to date. */
  forgetChanges(): void {
    this.uncalculated = new Edits();
  }

  private get graph(): Graph {
    const { blocks, names, moved } = this.unread;
    if (this.unread.any) this.unread = new Edits();
    if (moved || !this.knownGraph) return (this.knownGraph = new Graph(this.sheets, this.names));
    for (const block of blocks) this.knownGraph.refresh(block);
    for (const name of names) this.knownGraph.refreshName(name);
    return this.knownGraph;
  }

  private note(command: ICommandInfo, options: IExecutionOptions | undefined): void {
    if (SHEET_MUTATIONS.includes(command.id)) return this.edit((edits) => (edits.moved = true));
    const conversion = this.injector.get(IActiveDirtyManagerService).get(command.id);
    if (!conversion || conversion.shouldTrigger?.(command, options) === false) return;
    const dirty = conversion.getDirtyData(command);
    const shift = shiftOf(command);
    const edited = [
      ...(shift ? this.sheets.get(shift.sheetId).follow(shift) : []),
      ...(dirty.dirtyRanges ?? []).flatMap((block) => [
        block,
        ...(this.sheets.find(block.sheetId)?.spillsUpsetBy(block.range) ?? []),
      ]),
    ];
    const keysOf = (map?: Record<string, Nullable<object>>): string[] =>
      Object.keys(map?.[this.unitId] ?? {});
    const addedOrRemoved = keysOf(dirty.dirtyNameMap).map((sheetId) => ({ sheetId, range: WHOLE_SHEET }));
    this.edit((edits) => {
      for (const block of [...edited, ...addedOrRemoved]) edits.blocks.push(block);
      for (const name of keysOf(dirty.dirtyDefinedNameMap)) edits.names.add(name);
      edits.moved ||= addedOrRemoved.length > 0 || keysOf(dirty.clearDependencyTreeCache).length > 0;
    });
  }

  private edit(record: (edits: Edits) => void): void {
    record(this.uncalculated);
    record(this.unread);
    if (this.pending && !this.manual) this.listener.needed();
  }

  private run(first: Work, cause: Cause): void {
    const evaluator = (this.evaluator ??= new Evaluator(this.injector, this.unitId, this.sheets));
    const sheetIds = new Set<string>();
    let work = first;
    for (let count = 0; count < MAX_PASSES; count += 1) {
      const options = {
        changesOnly: count > 0 || cause === "functionResults",
        iterate: this.listener.iterates(),
      };
      const pass = new Pass(this.graph, evaluator, this.sheets, options);
      pass.run(work);
      pass.sheetIds.forEach((id) => sheetIds.add(id));
      for (const { sheetId, range } of pass.spills) this.sheets.get(sheetId).growToHold(range);
      const unsettled = pass.largestChange > SETTLED_CHANGE ? pass.circular : [];
      work = { formulas: [...pass.unblocked, ...unsettled], changed: pass.spills };
      if (work.formulas.length + work.changed.length === 0) break;
    }
    this.listener.finished([...sheetIds], cause);
  }
}
