import { PROFILES } from "../host/profiles";
import { Session } from "../host/session";
import { User } from "../host/user";
import { headlessEngine } from "../workbook/engine";
import { FIRST_USER, Workbook } from "../workbook/workbook";
import { finishOpening, type WorkbookFile } from "../xlsx/open";
import type { ServedAddIn } from "./addIn";
import { connectBar, element } from "./bar";
import type { Grid } from "./grid";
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
  readonly user: User;
  private closed: Promise<void> | undefined;

  constructor(
    private readonly addIn: ServedAddIn,
    { profile, latencyMs, theme }: Options,
    private readonly grid: Grid | undefined,
    private readonly file?: WorkbookFile,
  ) {
    this.workbook = new Workbook(grid?.engine ?? headlessEngine(), file?.contents);
    this.session = new Session(this.workbook, addIn, { ...PROFILES[profile] }, window, FIRST_USER);
    this.session.latencyMs = latencyMs;
    if (this.session.profile.handsOverFile) this.session.file.bytes = file?.bytes;
    this.pane = new Pane(this.session, theme);
    this.user = new User(this.workbook, FIRST_USER);
  }

  async start(): Promise<void> {
    const { grid, workbook, session, file } = this;
    await Promise.all([grid?.connect(session), file && finishOpening(workbook, file)]);
    connectBar(session);
    session.setPaneVisible(true);
    await this.pane.load(this.addIn, element("#dock"));
  }

  close(): Promise<void> {
    this.pane.close();
    return (this.closed ??= this.workbook.exclusively(() => this.workbook.dispose()));
  }
}
