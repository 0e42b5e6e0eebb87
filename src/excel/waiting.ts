/** What the add-in can be kept waiting by, the most telling first. */
const REASONS = ["cellEdit", "otherWorkbook", "functions", "excel"] as const;

export type WaitReason = (typeof REASONS)[number];

const waits = new Set<{ reason: WaitReason }>();
const listeners = new Set<() => void>();

export function waitingFor(): WaitReason | undefined {
  return REASONS.find((reason) => [...waits].some((wait) => wait.reason === reason));
}

export function onWaitingChange(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Reports a wait once it has lasted `afterMs`, and until the returned function is called. */
export function beginWait(reason: WaitReason, afterMs = 0): () => void {
  const wait = { reason };
  const announce = (): void => listeners.forEach((listener) => listener());
  const timer = setTimeout(() => {
    waits.add(wait);
    announce();
  }, afterMs);
  return () => {
    clearTimeout(timer);
    if (waits.delete(wait)) announce();
  };
}
