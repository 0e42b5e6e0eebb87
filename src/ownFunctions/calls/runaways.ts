import { formatAddress } from "../../excel/address";
import type { Call } from "../worker/messages";

/** The first may be the fault of one cell's arguments, so the other cells still get their turn. */
const MOST_IN_A_RECALCULATION = 2;
const MOST_IN_A_ROW = 3;

interface History {
  inRecalculation: number;
  inARow: number;
  /** It has finished a call in this recalculation. */
  finished: boolean;
  lastCell: string;
}

const keyOf = ({ name }: Call): string => name.toLowerCase();

const isStopped = ({ inRecalculation, inARow }: History): boolean =>
  inRecalculation >= MOST_IN_A_RECALCULATION || inARow >= MOST_IN_A_ROW;

/** Keeps a function that ran into a limit from costing as much again in every other cell. */
export class Runaways {
  private readonly histories = new Map<string, History>();

  startRecalculation(): void {
    for (const [key, history] of this.histories) {
      if (history.finished && history.inRecalculation === 0) this.histories.delete(key);
      Object.assign(history, { inRecalculation: 0, finished: false });
    }
  }

  note(call: Call, ranAway: boolean): void {
    let history = this.histories.get(keyOf(call));
    if (ranAway) {
      history ??= { inRecalculation: 0, inARow: 0, finished: false, lastCell: "" };
      history.inRecalculation += 1;
      history.inARow += 1;
      history.lastCell = formatAddress(call.caller);
      this.histories.set(keyOf(call), history);
    } else if (history) history.finished = true;
  }

  /** Why this call is not to be tried, if it is not. */
  refusalOf(call: Call): string | undefined {
    const history = this.histories.get(keyOf(call));
    if (!history || !isStopped(history)) return undefined;
    return `${call.name} was not run, since it ran into a limit in ${history.lastCell}. Choose Try again in the Backsolve pane, under Functions.`;
  }

  /** For each function that has run away, by its name in lower case, the cell in which it last did. */
  lastCells(): Map<string, string> {
    return new Map([...this.histories].map(([key, { lastCell }]) => [key, lastCell]));
  }

  clear(): void {
    this.histories.clear();
  }
}
