import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import vm from "node:vm";
import { MessageChannel, moveMessagePortToContext, receiveMessageOnPort } from "node:worker_threads";
import type { Timers } from "./timers";

const compiled = new Map<string, vm.Script>();

/** Node's own `digest` works on another thread, which simulated time would not wait for. */
const pageCrypto = {
  getRandomValues: crypto.getRandomValues.bind(crypto),
  randomUUID: crypto.randomUUID.bind(crypto),
  subtle: {
    async digest(algorithm: string, data: ArrayBuffer | Uint8Array): Promise<ArrayBuffer> {
      const bytes = ArrayBuffer.isView(data) ? data : new Uint8Array(data);
      return new Uint8Array(createHash(algorithm.replace("-", "")).update(bytes).digest()).buffer;
    },
  },
};

export function runFile(file: string, context: vm.Context): void {
  const script = compiled.get(file) ?? new vm.Script(readFileSync(file, "utf8"), { filename: file });
  compiled.set(file, script);
  script.runInContext(context);
}

/** A structured clone whose arrays, maps and errors are those of `context`. */
export function cloneInto(context: vm.Context, value: unknown): unknown {
  const { port1, port2 } = new MessageChannel();
  const receiver = moveMessagePortToContext(port2, context);
  try {
    port1.postMessage(value);
    return receiveMessageOnPort(receiver)?.message;
  } finally {
    port1.close();
    receiver.close();
  }
}

/** A bare JavaScript context, with the globals that a page and a worker have in common. */
export function createScriptContext(url: string, { clock, setTimeout, clearTimeout }: Timers): vm.Context {
  // In a contextified object, each look-up of a global such as Math is a call into Node.
  const context = vm.createContext(vm.constants.DONT_CONTEXTIFY);
  return Object.assign(context, {
    self: context,
    Date: clock.Date,
    performance: { now: () => clock.performance.now() },
    setTimeout,
    clearTimeout,
    queueMicrotask,
    structuredClone: (value: unknown) => cloneInto(context, value),
    console,
    crypto: pageCrypto,
    AbortController,
    atob,
    btoa,
    URL,
    TextDecoder,
    TextEncoder,
    location: new URL(url),
    navigator: { userAgent: "sandbox", language: "en-US" },
  });
}
