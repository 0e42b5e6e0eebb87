let mayBeOff = false;
let gaps = 0;

/** How many times events have come back on. Edits made before each of those times raised no event. */
export function eventGaps(): number {
  return gaps;
}

export function eventsMayBeOff(): boolean {
  return mayBeOff;
}

/** For when a batch that we know nothing more of may have suspended events. */
export function assumeEventsOff(): void {
  mayBeOff = true;
}

/** Events stay off until `queueResume`. */
export function queueSuspend(context: Excel.RequestContext): void {
  mayBeOff = true;
  context.runtime.enableEvents = false;
}

/**
 * Switches events on if we may have suspended them, and otherwise only checks: a runtime that was killed may
 * have left them off. Call the result once the batch has succeeded.
 */
export function queueResume(context: Excel.RequestContext): () => void {
  if (!mayBeOff) {
    const runtime = context.runtime.load("enableEvents");
    return () => void (mayBeOff ||= !runtime.enableEvents);
  }
  context.runtime.enableEvents = true;
  return () => {
    mayBeOff = false;
    gaps += 1;
  };
}

/** Suspends events within one batch, which no edit can interrupt. Call the result once it has succeeded. */
export function queueSilently(context: Excel.RequestContext, queueWrites: () => void): () => void {
  queueSuspend(context);
  queueWrites();
  context.runtime.enableEvents = true;
  return () => void (mayBeOff = false);
}
