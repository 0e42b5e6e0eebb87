import { useCallback, useState } from "react";
import { errorMessage } from "../../excel/batch";

export interface Action {
  busy: boolean;
  /** Why the last piece of work failed. */
  error: string | undefined;
  run(work: () => Promise<unknown>): void;
}

/** Runs what a button starts, and keeps its failure for the screen to show. */
export function useAction(): Action {
  const [running, setRunning] = useState(0);
  const [error, setError] = useState<string>();
  const run = useCallback((work: () => Promise<unknown>): void => {
    setRunning((count) => count + 1);
    setError(undefined);
    work()
      .catch((reason: unknown) => setError(errorMessage(reason)))
      .finally(() => setRunning((count) => count - 1));
  }, []);
  return { busy: running > 0, error, run };
}
