import type { Session } from "./session";

const BATCH = 93;
const SETTINGS_CHANGED = 1;
const MESSAGES = 33;
const UNSUPPORTED = 5001;

/** Excel for Windows, no telemetry, with a shared runtime and custom functions. */
const HOST_INFO = "Excel$Win32$16.01$en-US$$$disableLogging$3";

export const THEMES = {
  light: { bodyBackgroundColor: 0xffffff, bodyForegroundColor: 0x242424 },
  dark: { bodyBackgroundColor: 0x262626, bodyForegroundColor: 0xffffff },
};

type Done = (result: unknown) => void;

/** The library expects the arrays of a COM bridge. */
const comArray = (items: unknown[]): object => ({ toArray: () => items });

function controlContext(session: Session, theme: keyof typeof THEMES): object {
  return {
    GetAppType: () => 1,
    GetAppVersionMajor: () => 16,
    GetAppVersionMinor: () => 1,
    GetHostFullVersion: () => "16.0.0.0 (sandbox)",
    GetAppUILocale: () => "en-US",
    GetAppDataLocale: () => "en-US",
    GetSolutionRef: () => "sandbox",
    GetDocUrl: () => session.workbook.name,
    GetAppCapabilities: () => 0,
    GetActivationMode: () => 2,
    GetControlIntegrationLevel: () => 1,
    GetInitialDisplayMode: () => (session.paneVisible ? 2 : 1),
    GetOfficeThemeInfo: () => JSON.stringify(THEMES[theme]),
    GetSettings: () => ({ Read: () => undefined, Write: () => undefined }),
    GetSupportedMatrix: () =>
      JSON.stringify({
        ExcelApi: `1.${session.excelApi}`,
        SharedRuntime: "1.1",
        CustomFunctions: "1.8",
        CustomFunctionsRuntime: session.profile.parameterAddresses ? "1.3" : "1.1",
      }),
  };
}

export interface Bridge {
  /** The `window.external` through which office.js reaches Excel. */
  external: object;
  /** Cuts this runtime off. Batches under way still run, and are never answered. */
  close(): void;
}

export function openBridge(session: Session, theme: keyof typeof THEMES = "light"): Bridge {
  let open = true;
  const later = (done: Done, result: unknown): void => void session.clock.setTimeout(() => done(result), 0);
  const external = {
    GetHostInfo: () => HOST_INFO,
    GetContext: () => controlContext(session, theme),
    RegisterEvent(id: number, _target: string, handler: (id: number, payload: object) => void, done: Done) {
      if (id === MESSAGES) session.receiver = (message) => handler(id, comArray([message]));
      if (id === SETTINGS_CHANGED) session.events.onSettingsChanged = () => handler(id, comArray([]));
      later(done, 0);
    },
    UnregisterEvent: (_id: number, _target: string, done: Done) => later(done, 0),
    Execute(id: number, args: unknown[], done: Done) {
      if (!open) return;
      if (id !== BATCH) {
        const values = session.file.answer(id, args as number[]);
        return later(done, values ? comArray([0, ...values]) : UNSUPPORTED);
      }
      const [envelope] = args as string[][];
      void session.sync(envelope?.[4] ?? "", Number(envelope?.[6])).then((answer) => {
        if (open) done(typeof answer === "number" ? answer : comArray([0, [200, [], answer]]));
      });
    },
  };
  return {
    external,
    close() {
      open = false;
      session.disconnect();
    },
  };
}
