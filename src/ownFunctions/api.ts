/** The workbook's own VBA functions: the commands and the state that cells, the pane and Convert see. */
import { showPane } from "../excel/addIn";
import { formatAddress } from "../excel/address";
import { errorMessage } from "../excel/batch";
import type { Grid } from "../excel/cell";
import { invalidValue, notAvailable } from "../functions/errors";
import type { MacroSurvey } from "../vba/macros/types";
import { answerCall } from "./calls/answerCall";
import { Callers } from "./calls/callers";
import { CallRunner } from "./calls/callRunner";
import { invocationOf, toCall, type FormulaArguments } from "./calls/formulaCall";
import { surveyMacros } from "./calls/survey";
import { EXAMPLE_FUNCTION, EXAMPLE_MODULE, hasRoomForExample } from "./example";
import { CodeKeeper, type Code } from "./store/codeKeeper";
import { nameKey, settingsFor } from "./store/storedCode";
import { tryWorker } from "./tryWorker";
import { NOT_LOADED, type Analysis, type LogLine, type Module, type OwnFunctionsState } from "./types";
import { WorkerClient } from "./worker/client";
import type { Call, Finished } from "./worker/messages";

const LOG_LINES = 200;

/** Excel may not announce a coauthor's change, so calls look for one this often. */
const CHECK_EVERY_MS = 10_000;

export class OwnFunctions {
  private state = NOT_LOADED;
  private readonly listeners = new Set<() => void>();
  private readonly client = new WorkerClient();
  private readonly keeper = new CodeKeeper((code, before) => this.codeChanged(code, before));
  private readonly runner = new CallRunner(this.client, () => this.modulesToRun());
  private readonly callers = new Callers();
  private recalculation: Promise<void> = Promise.resolve();
  private checkedAt = Date.now();
  private notifying = false;

  readonly tryWorker = tryWorker;

  readonly getState = (): OwnFunctionsState => this.state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** What the workbook stores now. */
  async list(): Promise<Module[]> {
    return (await this.keeper.check()).modules;
  }

  /** Adds or replaces modules by name. What one writes is allowed, unless it joins code that was not. */
  async save(modules: Module[], remove: string[] = []): Promise<void> {
    await this.keeper.replace((code) => ({
      modules: merged(code.modules, modules, remove),
      allow: code.allowed,
    }));
    await this.recalculation;
  }

  async replaceAll(modules: Module[], allow: boolean): Promise<void> {
    await this.keeper.replace(() => ({ modules, allow }));
    await this.recalculation;
  }

  /** Why `save` would refuse these modules, if it would. */
  async sizeProblem(modules: Module[]): Promise<string | undefined> {
    const code = await this.keeper.check();
    try {
      settingsFor(merged(code.modules, modules, []), code);
      return undefined;
    } catch (error) {
      return errorMessage(error);
    }
  }

  /** Deletes a module that was set aside. */
  discard(key: string): Promise<void> {
    return this.keeper.discard(key);
  }

  /** Lets the code that the state shows run on this device. */
  async allow(): Promise<void> {
    await this.keeper.allow();
    await this.recalculation;
  }

  /** Compiles modules that need not be stored. It runs none of them. */
  analyse(modules: Module[]): Promise<Analysis> {
    return this.client.send(() => ({ kind: "analyse", modules }));
  }

  /** Runs macros against the workbook, which they cannot change. The caller sees to the user's consent. */
  surveyMacros(modules: Module[]): Promise<MacroSurvey> {
    return surveyMacros(this.client, modules);
  }

  /** Stores the example's function. Returns its name, unless that would disturb the workbook's own code. */
  async addExample(): Promise<string | undefined> {
    const { modules, allowed } = await this.keeper.check();
    if (!allowed || !hasRoomForExample(modules)) return undefined;
    if (!modules.map(nameKey).includes(nameKey(EXAMPLE_MODULE))) await this.save([EXAMPLE_MODULE]);
    return EXAMPLE_FUNCTION;
  }

  /** Gives the functions that ran into a limit another chance. */
  tryAgain(): Promise<void> {
    const names = [...this.state.runaways.keys()];
    this.runner.runaways.clear();
    this.update({ runaways: new Map() });
    return this.callers.recalculate(names);
  }

  clearLog(): void {
    this.update({ log: [] });
  }

  /**
   * What an earlier session's calls read is not known, so those that may have read other cells run again.
   * One that draws a number or tells the time keeps its result.
   */
  async resume(): Promise<void> {
    const { modules, allowed } = await this.keeper.current();
    if (!allowed || modules.length === 0) return;
    const { functions } = await this.analyse(modules);
    const readers = functions.filter(
      (each) => each.mayReadOtherCells && !each.unrepeatable && !this.callers.hasCalled(each.name),
    );
    await this.callers.recalculate(readers.map(({ name }) => name));
  }

  /** Answers UDF.VBA or its volatile twin. */
  async call(passed: FormulaArguments, volatile: boolean): Promise<Grid> {
    const call = toCall(passed);
    this.callers.note(call);
    const answer = await answerCall(this.runner, call, invocationOf(passed), volatile);
    this.report(call, answer);
    return answer.result;
  }

  private report({ caller }: Call, { log }: Finished): void {
    const runaways = this.runner.runaways.firstCells();
    if (runaways.size + this.state.runaways.size > 0) this.update({ runaways });
    if (log.length === 0) return;
    const cell = formatAddress(caller);
    const firstId = (this.state.log.at(-1)?.id ?? 0) + 1;
    const lines = log.map((entry, index): LogLine => ({ ...entry, cell, id: firstId + index }));
    this.update({ log: [...this.state.log, ...lines].slice(-LOG_LINES) });
  }

  private async modulesToRun(): Promise<Module[]> {
    const known = await this.keeper.current();
    // A call that would fail can afford to wait for the check. Any other is made again if the code has changed.
    const wouldFail = !known.allowed || known.modules.length === 0;
    const { modules, allowed, setAside } = wouldFail ? await this.keeper.check() : known;
    if (Date.now() - this.checkedAt > CHECK_EVERY_MS) {
      this.checkedAt = Date.now();
      this.keeper.check().catch(() => undefined);
    }
    if (!allowed) {
      if (!this.state.awaitsConsent) showPane().catch(() => undefined);
      this.update({ awaitsConsent: true });
      throw notAvailable(
        "This workbook's code is not allowed on this device yet. Choose Allow in the Backsolve pane, under Functions.",
      );
    }
    if (modules.length > 0) return modules;
    throw invalidValue(
      setAside.length > 0
        ? "This workbook's stored code cannot be read. The Backsolve pane says why, under Functions."
        : "This workbook stores no VBA code. Add it in the Backsolve pane, under Functions or Convert.",
    );
  }

  private codeChanged({ modules, setAside, allowed, hash }: Code, before: Code | undefined): void {
    this.update({ loaded: true, modules, setAside, allowed });
    if (!before || (before.hash === hash && before.allowed === allowed)) return;
    this.runner.runaways.clear();
    this.update({ awaitsConsent: false, runaways: new Map() });
    this.recalculation = this.callers.recalculateAll().catch((error: unknown) => {
      throw new Error(
        `The code is stored, but its cells could not be calculated again. ${errorMessage(error)}`,
      );
    });
    // After a coauthor's change nobody is waiting to hear of a failure.
    this.recalculation.catch(() => undefined).finally(() => (this.recalculation = Promise.resolve()));
  }

  /** Ten thousand calls may each write to the log, and the pane draws once. */
  private update(change: Partial<OwnFunctionsState>): void {
    this.state = { ...this.state, ...change };
    if (this.notifying || this.listeners.size === 0) return;
    this.notifying = true;
    setTimeout(() => {
      this.notifying = false;
      this.listeners.forEach((listener) => listener());
    });
  }
}

function merged(stored: Module[], saved: Module[], removed: string[]): Module[] {
  const gone = new Set([...saved.map(nameKey), ...removed.map((name) => nameKey({ name }))]);
  return [...stored.filter((module) => !gone.has(nameKey(module))), ...saved];
}

export const ownFunctions = new OwnFunctions();
