import { loadOwnFunctions } from "../ownFunctions/load";
import type { Module } from "../ownFunctions/types";
import type { RuleEngine } from "../rules/api";
import { offersOf } from "./offers";
import type { Macros } from "./types";

type Found = ReturnType<typeof offersOf>;

/** The rules that could stand in for the workbook's macros, and what has become of each. */
export class MacroOffers {
  private found: Found = { offers: [], notConverted: [] };
  private readonly ruleIds = new Map<string, string>();
  private readonly problems = new Map<string, string[]>();

  constructor(private readonly rules: RuleEngine) {}

  /** Runs each macro against the read-only workbook. */
  async survey(modules: Module[]): Promise<void> {
    this.problems.clear();
    this.found = { offers: [], notConverted: [] };
    if (modules.length > 0) this.found = offersOf(await (await loadOwnFunctions()).surveyMacros(modules));
  }

  /** The id of the new rule, or why there is none. */
  async accept(id: string): Promise<{ ruleId?: string; problems: string[] }> {
    const offer = this.found.offers.find((each) => each.id === id);
    if (!offer) return { problems: ["There is no such offer. Scan again."] };
    if (this.ruleIds.has(id)) return { problems: [] };
    const saved = await this.rules.save(offer.draft);
    const problems = "problems" in saved ? Object.values(saved.problems) : [];
    this.problems.set(id, problems);
    if ("problems" in saved) return { problems };
    this.ruleIds.set(id, saved.id);
    return { ruleId: saved.id, problems };
  }

  /** Offers again what was accepted, once its rule has been removed. */
  forgetRemovedRules(): void {
    const existing = new Set(this.rules.getState().rules.map(({ id }) => id));
    for (const [id, ruleId] of this.ruleIds) if (!existing.has(ruleId)) this.ruleIds.delete(id);
  }

  view(): Macros {
    return {
      offers: this.found.offers.map(({ id, macros, sentence, notes }) => ({
        id,
        macro: macros.join(", "),
        text: sentence,
        notes,
        accepted: this.ruleIds.has(id),
        problems: this.problems.get(id) ?? [],
      })),
      otherMacros: this.found.notConverted.map(({ macro, module, reason }) => ({
        name: `${module}.${macro}`,
        reason,
      })),
    };
  }
}
