import { onSettingsChanged } from "../../excel/ownFunctions/settings";
import type { Module } from "../types";
import { allowHash, isAllowed } from "./consent";
import { codeIn, isCurrent, readCode, settingsFor, writeSettings, type StoredCode } from "./storedCode";

export interface Code extends StoredCode {
  allowed: boolean;
}

/** What is to be stored, and whether the person has seen or written it. */
export interface Replacement {
  modules: Module[];
  allow: boolean;
}

/** The one copy of the workbook's code. Readings and changes take turns, so none works from an older one. */
export class CodeKeeper {
  private code: Code | undefined;
  private previous: Promise<unknown> = Promise.resolve();
  private checking: Promise<Code> | undefined;
  private listening = false;

  /** `before` is undefined at the first reading. */
  constructor(private readonly onChange: (code: Code, before: Code | undefined) => void) {}

  async current(): Promise<Code> {
    return this.code ?? this.check();
  }

  /** Looks whether a coauthor has changed the code, or another window has allowed it. */
  check(): Promise<Code> {
    return (this.checking ??= this.inTurn(() => {
      this.checking = undefined;
      return this.read();
    }));
  }

  replace(replacementFor: (code: Code) => Replacement): Promise<void> {
    return this.inTurn(async () => {
      const before = await this.read();
      const { modules, allow } = replacementFor(before);
      await this.write(settingsFor(modules, before), before, allow);
    });
  }

  /** Deletes a setting that was set aside. */
  discard(key: string): Promise<void> {
    return this.inTurn(async () => {
      const before = await this.read();
      await this.write(new Map([...before.settings].filter(([other]) => other !== key)), before, false);
    });
  }

  /** Allows the code that was last shown, and no other that has come since. */
  async allow(): Promise<void> {
    const { hash, allowed } = await this.current();
    if (allowed) return;
    allowHash(hash);
    await this.check();
  }

  private async write(settings: Map<string, unknown>, before: Code, allow: boolean): Promise<void> {
    const after = await codeIn(settings);
    if (allow) allowHash(after.hash);
    await writeSettings(settings, before.settings);
    this.take(after);
  }

  private async read(): Promise<Code> {
    const code = this.take(this.code && (await isCurrent(this.code)) ? this.code : await readCode());
    if (!this.listening) {
      this.listening = true;
      onSettingsChanged(() => void this.check().catch(() => undefined)).catch(() => (this.listening = false));
    }
    return code;
  }

  private take(stored: StoredCode): Code {
    const before = this.code;
    const allowed = stored.modules.length === 0 || isAllowed(stored.hash);
    if (stored === before && allowed === before.allowed) return before;
    // The Worker keeps its variables for as long as it is given the same array.
    const modules = before?.hash === stored.hash ? before.modules : stored.modules;
    this.code = { ...stored, modules, allowed };
    this.onChange(this.code, before);
    return this.code;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.previous.then(work);
    this.previous = done.catch(() => undefined);
    return done;
  }
}
