import { roundTrip } from "../../excel/batch";
import { runTrials } from "../../excel/model/trials";
import { anchorName } from "../store/anchors";
import type { Journal, Rule } from "../store/schema";
import { journalKey, readJournal } from "../store/settings";
import { cellsOf, type Surveyor } from "../survey";
import { undoTrials } from "./ledger";

/** A journal that is not ours may be a coauthor's run in progress. One that rests this long is abandoned. */
export const ABANDONED_AFTER_MS = 3000;

/** Puts back the originals of runs that were cut short: by a failed sync, or by the end of a runtime. */
export class Recovery {
  /** Of our own broken attempts. These are newer than what the workbook holds. */
  private readonly own = new Map<string, Journal>();
  private readonly foreign = new Map<string, { text: unknown; since: number }>();

  constructor(private readonly surveyor: Surveyor) {}

  remember(ruleId: string, journal: Journal): void {
    this.own.set(ruleId, journal);
  }

  /** Returns the rules that must wait, because someone else may be solving them. */
  async recover(mayWrite: boolean): Promise<string[]> {
    const waiting: string[] = [];
    for (const rule of this.surveyor.latest.rules) {
      const text = this.surveyor.latest.settings.get(journalKey(rule.id));
      if (text !== this.foreign.get(rule.id)?.text) this.foreign.set(rule.id, { text, since: Date.now() });
      const abandoned = Date.now() - (this.foreign.get(rule.id)?.since ?? 0) >= ABANDONED_AFTER_MS;
      const own = this.own.get(rule.id);
      if (own || (text !== undefined && abandoned && mayWrite))
        await this.putBack(rule, own ?? readJournal(text));
      else if (text !== undefined) waiting.push(rule.id);
    }
    return waiting;
  }

  private async putBack(rule: Rule, journal: Journal | undefined): Promise<void> {
    const { latest } = this.surveyor;
    const cells = cellsOf(latest, rule, "changing");
    // The journal stays until the cells can be written again.
    if (latest.readOnly || cells?.locked) return;
    const write = journal && cells ? undoTrials(journal, cells.contents) : [];
    if (cells && write.some((entry) => entry !== null)) {
      await runTrials(roundTrip, {
        ranges: [
          {
            changing: anchorName(rule.id, "changing"),
            journalKey: journalKey(rule.id),
            columns: cells.place.columns,
            read: [],
          },
        ],
        steps: [{ write: [write], read: false }],
        journals: [JSON.stringify(journal)],
        manualCalculation: latest.manualCalculation,
        onFound: () => undefined,
      });
    }
    await this.surveyor.look(roundTrip, [journalKey(rule.id)]);
    this.own.delete(rule.id);
  }
}
