import { openBridge, type Bridge } from "../host/bridge";
import type { Session } from "../host/session";
import type { ServedAddIn } from "./addIn";
import type { Theme } from "./options";

/** The globals of the add-in's page that the sandbox uses. */
interface AddInWindow extends Window {
  Office: { onReady(): Promise<unknown> };
  Uint8Array: typeof Uint8Array;
  Backsolve: {
    insertExample(): Promise<void>;
    showScreen(name: "convert"): Promise<void>;
    converter(): Promise<{
      addFile(name: string, bytes: Uint8Array): Promise<unknown>;
      scan(): Promise<unknown>;
    }>;
  };
}

/** The add-in's page in a frame. It is the shared runtime too, so it lives on while it is hidden. */
export class Pane {
  private readonly frame = document.createElement("iframe");
  private bridge: Bridge | undefined;

  constructor(
    private readonly session: Session,
    private readonly theme: Theme,
  ) {}

  async load({ name, pageUrl }: ServedAddIn, dock: HTMLElement): Promise<void> {
    Object.assign(this.frame, { title: name, src: pageUrl });
    dock.append(this.frame);
    await new Promise((resolve) => this.frame.addEventListener("load", resolve, { once: true }));
    await this.window.Office.onReady();
  }

  /** Called from inside the frame, each time that its page loads. */
  connect(): object {
    this.bridge?.close();
    this.bridge = openBridge(this.session, this.theme);
    return this.bridge.external;
  }

  close(): void {
    this.bridge?.close();
    this.frame.remove();
  }

  async insertExample(): Promise<void> {
    await this.window.Backsolve.insertExample();
  }

  /** Does what the user would: turns to Convert, picks the file, and scans. Nothing is converted or run. */
  async previewConversion(name: string, bytes: Uint8Array): Promise<void> {
    const { Backsolve } = this.window;
    await Backsolve.showScreen("convert");
    const converter = await Backsolve.converter();
    await converter.addFile(name, new this.window.Uint8Array(bytes));
    await converter.scan();
  }

  private get window(): AddInWindow {
    return this.frame.contentWindow as AddInWindow;
  }
}
