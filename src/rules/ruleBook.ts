import { setStartsWithWorkbook } from "../excel/addIn";
import { changeStore } from "../excel/model/store";
import { checkDraft } from "./forms/checkDraft";
import type { Draft } from "./forms/drafts";
import type { Problems } from "./forms/fields";
import { anchorName, rolesOf } from "./store/anchors";
import { isOneOff, type Preferences, type Rule } from "./store/schema";
import { journalKey, PREFERENCES_KEY, ruleKey } from "./store/settings";
import type { Survey, Surveyor } from "./survey";

export type Saved = { id: string } | { problems: Problems };

/** All that the workbook held of a rule. */
export interface Removed {
  id: string;
  setting: unknown;
  anchors: Map<string, string>;
}

function anchorsOf(survey: Survey, rule: Rule | undefined): Map<string, string> {
  const names = rule ? rolesOf(rule).map(([role]) => anchorName(rule.id, role)) : [];
  return new Map(
    names.flatMap((name) => {
      const formula = survey.anchors.get(name)?.formula;
      return formula === undefined ? [] : [[name, formula]];
    }),
  );
}

/** Adds, changes and removes what the workbook stores. Call it only while no run is under way. */
export class RuleBook {
  constructor(private readonly surveyor: Surveyor) {}

  /** An edited rule is saved under a new id, so that it is never half old and half new. */
  async save(draft: Draft, replacesId: string | undefined): Promise<Saved> {
    const survey = await this.surveyor.look();
    const replaced = survey.rules.find(({ id }) => id === replacesId);
    const checked = await checkDraft(draft, survey, replaced);
    if ("problems" in checked) return checked;
    const { rule, ranges } = checked;
    if (!isOneOff(rule)) await setStartsWithWorkbook(true);
    await changeStore({
      addAnchors: new Map([...ranges].map(([role, { formula }]) => [anchorName(rule.id, role), formula])),
      setSettings: new Map([[ruleKey(rule.id), JSON.stringify(rule)]]),
      deleteSettings: replaced ? [ruleKey(replaced.id)] : [],
      deleteAnchors: [...anchorsOf(survey, replaced).keys()],
    });
    if (replaced) this.surveyor.forget(replaced.id);
    this.surveyor.expect(rule);
    return { id: rule.id };
  }

  async remove(id: string): Promise<Removed> {
    const survey = await this.surveyor.look();
    const anchors = anchorsOf(
      survey,
      survey.rules.find((rule) => rule.id === id),
    );
    await changeStore({ deleteSettings: [ruleKey(id), journalKey(id)], deleteAnchors: [...anchors.keys()] });
    this.surveyor.forget(id);
    // A workbook that asks for the add-in shows an error to people who cannot load it.
    const wasLast = [...survey.rules, ...survey.unreadable].every((rule) => rule.id === id);
    if (wasLast) await setStartsWithWorkbook(false);
    return { id, anchors, setting: survey.settings.get(ruleKey(id)) };
  }

  async putBack({ id, setting, anchors }: Removed): Promise<void> {
    await setStartsWithWorkbook(true);
    const sound = [...anchors].filter(([, formula]) => !formula.includes("#REF!"));
    return changeStore({ addAnchors: new Map(sound), setSettings: new Map([[ruleKey(id), setting]]) });
  }

  async setPaused(id: string, paused: boolean): Promise<void> {
    const rule = (await this.surveyor.look()).rules.find((each) => each.id === id);
    if (rule)
      await changeStore({ setSettings: new Map([[ruleKey(id), JSON.stringify({ ...rule, paused })]]) });
  }

  async setPreferences(change: Partial<Preferences>): Promise<void> {
    const { preferences } = await this.surveyor.look();
    await changeStore({
      setSettings: new Map([[PREFERENCES_KEY, JSON.stringify({ ...preferences, ...change })]]),
    });
  }
}
