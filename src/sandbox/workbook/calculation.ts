import { ICommandService, type ICommandInfo, type Injector } from "@univerjs/core";
import {
  FormulaCalculationTriggerService,
  SetFormulaCalculationNotificationMutation,
  SetFormulaCalculationResultMutation,
  SetTriggerFormulaCalculationStartMutation,
  type ISetFormulaCalculationNotificationMutation,
  type ISetFormulaCalculationResultMutation,
} from "@univerjs/engine-formula";
import type { Block } from "./cells";

/** Private members of Univer's debouncer. It has no public way to await or hold a calculation. */
interface Trigger {
  _waitingCommandQueue: ICommandInfo[];
  _executionInProgress: boolean;
  _scheduleFlush(): void;
  _flush(): void;
}

export interface CalculationListener {
  /** A recalculation begins. Returns the cells that every recalculation includes. */
  starting(): Block[];
  finished(sheetIds: string[], cause: "recalculation" | "functionResults"): void;
  /** Something changed in automatic mode. */
  needed(): void;
}

/** Runs Univer's calculation when Excel would run its own. */
export class Calculation {
  manual = false;
  private readonly trigger: Trigger;
  private readonly commands: ICommandService;

  constructor(
    injector: Injector,
    private readonly unitId: string,
    private readonly listener: CalculationListener,
  ) {
    this.commands = injector.get(ICommandService);
    this.trigger = injector.get(FormulaCalculationTriggerService) as unknown as Trigger;
    this.trigger._scheduleFlush = () => {
      if (this.pending && !this.manual) listener.needed();
    };
  }

  get pending(): boolean {
    return this.trigger._waitingCommandQueue.length > 0;
  }

  /** Brings formulas up to date, unless the mode is manual. */
  async settle(): Promise<void> {
    if (this.pending && !this.manual) await this.recalculate();
  }

  /** F9: whatever changed, everything volatile, and the cells in `also`. */
  async recalculate(also: Block[] = []): Promise<void> {
    this.markDirty([...also, ...this.listener.starting()]);
    this.listener.finished(await this.run(), "recalculation");
  }

  /** Calculates these cells now, also in manual mode, and leaves other changes waiting. */
  async calculateOnly(cells: Block[], cause: "recalculation" | "functionResults"): Promise<void> {
    const waiting = this.trigger._waitingCommandQueue.splice(0);
    if (cause === "recalculation") this.listener.starting();
    this.markDirty(cells);
    const running = this.run();
    this.trigger._waitingCommandQueue.unshift(...waiting);
    this.listener.finished(await running, cause);
  }

  /** Takes the results that the cells hold as up to date. */
  forgetChanges(): void {
    this.trigger._waitingCommandQueue.length = 0;
  }

  markDirty(blocks: Block[]): void {
    const dirtyRanges = blocks.map((block) => ({ ...block, unitId: this.unitId }));
    this.commands.syncExecuteCommand(SetTriggerFormulaCalculationStartMutation.id, { dirtyRanges });
  }

  /** Resolves with the sheets on which a formula was calculated. */
  private run(): Promise<string[]> {
    return new Promise((resolve) => {
      let sheetIds: string[] = [];
      const watch = this.commands.onCommandExecuted(({ id, params }) => {
        if (id === SetFormulaCalculationResultMutation.id) {
          sheetIds = Object.keys(
            (params as ISetFormulaCalculationResultMutation).unitData[this.unitId] ?? {},
          );
        }
        if (id !== SetFormulaCalculationNotificationMutation.id) return;
        if ((params as ISetFormulaCalculationNotificationMutation).functionsExecutedState === undefined)
          return;
        watch.dispose();
        resolve(sheetIds);
      });
      this.trigger._flush();
    });
  }
}
