import type { Cells } from "../excel/model/look";
import { recalculateSheets } from "../excel/model/recalculation";
import type { Triggers } from "./scheduler";
import type { Status } from "./status";
import type { RecalculationRule } from "./store/schema";
import { cellsOf, deletedRange, isPaused, type Surveyor } from "./survey";

type Values = Cells["values"];

/** When rows or columns have come or gone, blanks are left out: an inserted row is no change of value. */
function differ(a: Values, b: Values): boolean {
  const compared = (values: Values): Values =>
    values.filter((value) => value !== null || a.length === b.length);
  return JSON.stringify(compared(a)) !== JSON.stringify(compared(b));
}

interface Watch {
  /** The watched values after the last recalculation. Comparing with these is what keeps RAND from looping. */
  settled: Values;
  /** The values that set it off. An edit made while it ran is already in `settled`, and shows against these. */
  actedOn: Values;
  lastActed?: { at: Date };
}

/** All "recalculate when" rules of the workbook. */
export class Recalculations {
  private watches = new Map<string, Watch>();

  constructor(private readonly surveyor: Surveyor) {}

  /** Recalculates for the rules whose cells have changed, and looks again. Says whether it did. */
  async recalculateChanged({
    mayWrite,
    userEdited,
  }: Pick<Triggers, "mayWrite" | "userEdited">): Promise<boolean> {
    const changed = this.active().filter((rule) => {
      const [watch, now] = [this.watches.get(rule.id), this.valuesOf(rule)];
      return mayWrite && watch && (differ(now, watch.settled) || (userEdited && differ(now, watch.actedOn)));
    });
    const actedOn = new Map(changed.map((rule) => [rule.id, this.valuesOf(rule)]));
    if (changed.length > 0) {
      const sheets = changed.flatMap(
        (rule) => cellsOf(this.surveyor.latest, rule, "sheet")?.place.sheetId ?? [],
      );
      await recalculateSheets(
        changed.some(({ scope }) => scope === "workbook") ? "all" : [...new Set(sheets)],
      );
      await this.surveyor.look();
    }
    this.watches = new Map(
      this.active().map((rule) => {
        const [last, settled, acted] = [this.watches.get(rule.id), this.valuesOf(rule), actedOn.get(rule.id)];
        if (acted !== undefined) return [rule.id, { settled, actedOn: acted, lastActed: { at: new Date() } }];
        return [
          rule.id,
          last && !differ(last.settled, settled)
            ? { ...last, settled }
            : { ...last, settled, actedOn: settled },
        ];
      }),
    );
    return changed.length > 0;
  }

  status(rule: RecalculationRule): Status {
    const obstacle = deletedRange(this.surveyor.latest, rule);
    return obstacle
      ? { kind: "blocked", obstacle }
      : { kind: "watching", lastActed: this.watches.get(rule.id)?.lastActed };
  }

  private active(): RecalculationRule[] {
    const { latest } = this.surveyor;
    const rules = latest.rules.filter((rule) => rule.kind === "recalculation");
    return rules.filter((rule) => !isPaused(latest, rule) && !deletedRange(latest, rule));
  }

  private valuesOf(rule: RecalculationRule): Values {
    return cellsOf(this.surveyor.latest, rule, "watched")?.values ?? [];
  }
}
