/** Turns what the macros would do into rules to offer, in plain words, and lists the macros that have none. */
import type { Draft } from "../../rules/forms/drafts";
import type { MacroFindings, MacroSurvey } from "../../vba/macros/types";
import { proposeSeek, proposeStamp, type Proposal } from "./proposals";
import { noteFor, reasonFor } from "./shortfalls";
import { overlaps } from "../../excel/places";
import { covers } from "../../vba/objects/usedCells";

export interface Offer {
  /** The same for the same rule, from one survey to the next. */
  id: string;
  macros: string[];
  sentence: string;
  /** Where the rule will differ from the macros. */
  notes: string[];
  draft: Draft;
}

export interface NotConverted {
  macro: string;
  module: string;
  reason: string;
}

const CLASH = "Another offer changes the same cell, and only one rule can.";

interface Candidate extends Proposal {
  macros: MacroFindings[];
}

const sizeOf = ({ changing }: Proposal): number => (changing ? changing.rows * changing.columns : 0);

/** Whether the rule of `outer` does all that the rule of `inner` would. */
function includes(outer: Proposal, inner: Proposal): boolean {
  if (outer.id === inner.id) return true;
  const [all, part] = [outer.changing, inner.changing];
  return (
    !!all &&
    !!part &&
    sizeOf(outer) > sizeOf(inner) &&
    all.sheet === part.sheet &&
    covers(all, part) &&
    outer.pattern === inner.pattern
  );
}

/** Macros that do the same, such as a button and the event that calls it, share one offer. */
function candidatesOf(macros: MacroFindings[]): Candidate[] {
  const proposed = macros.flatMap((macro) =>
    [...macro.seeks.map(proposeSeek), ...macro.stamps.map(proposeStamp)].map((proposal): Candidate => ({
      ...proposal,
      macros: [macro],
    })),
  );
  const largestFirst = proposed.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  return proposed.filter((candidate) => {
    const keeper = largestFirst.find((other) => includes(other, candidate)) ?? candidate;
    if (keeper !== candidate) keeper.macros.push(...candidate.macros);
    return keeper === candidate;
  });
}

export function offersOf({ macros }: MacroSurvey): { offers: Offer[]; notConverted: NotConverted[] } {
  const candidates = candidatesOf(macros);
  const offers = candidates.map(({ id, sentence, notes, draft, changing, macros }): Offer => {
    const clashes = candidates.some(
      (other) => other.id !== id && changing && other.changing && overlaps(other.changing, changing),
    );
    const leftOut = macros.flatMap(({ name, shortfalls }) =>
      shortfalls.flatMap((shortfall) => noteFor(name, shortfall) ?? []),
    );
    const names = [...new Set(macros.map(({ name }) => name))];
    return {
      id,
      sentence,
      draft,
      macros: names,
      notes: [...new Set([...notes, ...(clashes ? [CLASH] : []), ...leftOut])],
    };
  });
  const notConverted = macros
    .filter(({ seeks, stamps }) => seeks.length + stamps.length === 0)
    .map((macro) => ({ macro: macro.name, module: macro.module, reason: reasonFor(macro) }));
  return { offers, notConverted };
}
