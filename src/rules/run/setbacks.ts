/** After this many jobs in a row that Excel broke off, a rule reports the error and waits for an edit. */
const MAX_ERRORS = 3;

/** After this many runs in a row that had to leave a rule for later, it waits for an edit too. */
const MAX_DEFERRALS = 20;

const NEVER_SETTLES = "The cells kept changing while the rule ran.";

/** Counts what has gone wrong for each rule since its last success, so that every retry has a bound. */
export class Setbacks {
  private readonly byRule = new Map<string, { errors: number; deferrals: number; message: string }>();

  noteError(ruleId: string, message: string): void {
    const { errors = 0, deferrals = 0 } = this.byRule.get(ruleId) ?? {};
    this.byRule.set(ruleId, { errors: errors + 1, deferrals, message });
  }

  noteDeferral(ruleId: string): void {
    const { errors = 0, deferrals = 0 } = this.byRule.get(ruleId) ?? {};
    this.byRule.set(ruleId, { errors, deferrals: deferrals + 1, message: NEVER_SETTLES });
  }

  /** For one rule, or for all. */
  clear(ruleId?: string): void {
    if (ruleId === undefined) this.byRule.clear();
    else this.byRule.delete(ruleId);
  }

  errors(ruleId: string): number {
    return this.byRule.get(ruleId)?.errors ?? 0;
  }

  /** Why the rule is no longer tried, if it is not. */
  gaveUpBecause(ruleId: string): string | undefined {
    const { errors = 0, deferrals = 0, message } = this.byRule.get(ruleId) ?? {};
    return errors >= MAX_ERRORS || deferrals >= MAX_DEFERRALS ? message : undefined;
  }
}
