import { readFileSync } from "node:fs";
import vm from "node:vm";
import type { Clock } from "@sinonjs/fake-timers";
import { openBridge } from "../host/bridge";
import type { Session } from "../host/session";
import type { BuiltAddIn } from "./builtAddIn";

const compiled = new Map<string, vm.Script>();

function compile(file: string): vm.Script {
  const script = compiled.get(file) ?? new vm.Script(readFileSync(file, "utf8"), { filename: file });
  compiled.set(file, script);
  return script;
}

export interface Runtime {
  /** The add-in's global object. */
  window: vm.Context;
  kill(): void;
}

/** Timers on the sandbox's clock that can all be cancelled at once. */
function timersOn(clock: Clock): { globals: object; cancelAll(): void } {
  const waiting = new Set<ReturnType<Clock["setTimeout"]>>();
  let cancelled = false;
  const globals = {
    Date: clock.Date,
    performance: { now: () => clock.performance.now() },
    setTimeout(callback: () => void, ms = 0) {
      if (cancelled) return 0;
      const timer = clock.setTimeout(() => {
        waiting.delete(timer);
        callback();
      }, ms);
      waiting.add(timer);
      return timer;
    },
    clearTimeout(timer: ReturnType<Clock["setTimeout"]>) {
      if (waiting.delete(timer)) clock.clearTimeout(timer);
    },
  };
  return {
    globals,
    cancelAll() {
      cancelled = true;
      for (const timer of waiting) clock.clearTimeout(timer);
    },
  };
}

/**
 * Runs Microsoft's library and the built add-in in a bare JavaScript context. There is no page to draw on,
 * so the pane's script is never fetched.
 */
export function startRuntime(session: Session, addIn: BuiltAddIn, clock: Clock, device: object): Runtime {
  const bridge = openBridge(session);
  const timers = timersOn(clock);
  const window = vm.createContext({
    ...timers.globals,
    ...device,
    external: bridge.external,
    console,
    crypto,
    URL,
    TextDecoder,
    TextEncoder,
    name: "",
    history: {},
    location: new URL(addIn.pageUrl),
    navigator: { userAgent: "sandbox", language: "en-US" },
    addEventListener: () => undefined,
    IntersectionObserver: class {
      observe(): void {}
      disconnect(): void {}
    },
  });
  const run = (url: string): void => compile(addIn.fileOf(url)).runInContext(window);
  const head = {
    appendChild({ src, onload }: { src: string; onload?: () => void }) {
      clock.setTimeout(() => {
        run(new URL(src, addIn.pageUrl).href);
        onload?.();
      }, 0);
    },
  };
  const scripts = addIn.scripts.map((src) => ({ src, getAttribute: () => null }));
  window.document = {
    head,
    readyState: "complete",
    addEventListener: () => undefined,
    createElement: () => ({ setAttribute: () => undefined }),
    getElementById: () => null,
    getElementsByTagName: (tag: string) => (tag === "script" ? scripts : [head]),
  };
  vm.runInContext("var window = globalThis, self = window, top = window, parent = window;", window);
  addIn.scripts.forEach(run);
  return {
    window,
    kill() {
      timers.cancelAll();
      bridge.close();
    },
  };
}
