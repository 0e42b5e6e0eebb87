import { PROFILES } from "../host/profiles";
import { Session } from "../host/session";
import type { Engine } from "../workbook/engine";
import { FIRST_USER, Workbook } from "../workbook/workbook";
import { finishOpening, type WorkbookFile } from "../xlsx/open";
import type { ServedAddIn } from "./addIn";
import { connectBar, element } from "./bar";
import { calculateTypedFormulas, followCellEditor, gridEngine, gridReady } from "./grid";
import type { Options } from "./options";
import { Pane } from "./pane";

declare global {
  interface Window {
    /** For the pane's frame, the browser's console and tests. */
    sandbox: BrowserSandbox;
  }
}

/** One person's Excel in the page: a workbook in the grid, and the add-in docked beside it. */
export class BrowserSandbox {
  readonly workbook: Workbook;
  readonly session: Session;
  readonly pane: Pane;
  private readonly engine: Engine;

  constructor(
    private readonly addIn: ServedAddIn,
    { profile, latencyMs, theme }: Options,
    private readonly file?: WorkbookFile,
  ) {
    this.engine = gridEngine(element("#grid"), theme);
    this.workbook = new Workbook(this.engine, file?.contents);
    this.session = new Session(this.workbook, addIn, PROFILES[profile], window, FIRST_USER);
    this.session.latencyMs = latencyMs;
    if (this.session.profile.handsOverFile) this.session.file.bytes = file?.bytes;
    this.pane = new Pane(this.session, theme);
  }

  async start(): Promise<void> {
    await Promise.all([gridReady(this.engine), this.file && finishOpening(this.workbook, this.file)]);
    connectBar(this.session);
    this.session.setPaneVisible(true);
    followCellEditor(this.engine, this.session);
    calculateTypedFormulas(this.workbook);
    await this.pane.load(this.addIn, element("#dock"));
  }

  async close(): Promise<void> {
    this.pane.close();
    await this.workbook.exclusively(() => this.workbook.dispose());
  }
}
