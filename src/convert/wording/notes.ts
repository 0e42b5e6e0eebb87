import { groupBy } from "../../excel/send";
import { locate, type Finding, type Site } from "../findings";
import type { Location, Note } from "../types";
import { sentenceFor, type Topic } from "./sentences";

const MAX_LOCATIONS = 100;

export type Remark = [Topic, Site];

export function locationsOf(sites: Site[]): Location[] {
  return sites.slice(0, MAX_LOCATIONS).map(locate);
}

export function noteOf(text: string, sites: Site[] = []): Note {
  return { text, count: sites.length, locations: locationsOf(sites) };
}

/** One note for each thing that there is to say, with the places that it concerns. */
export function toNotes(remarks: Remark[]): Note[] {
  const worded = remarks.map(([topic, site]) => ({ text: sentenceFor(topic), site }));
  return groupBy(worded, ({ text }) => text).map((group) =>
    noteOf(group[0]?.text ?? "", [...new Set(group.map(({ site }) => site))]),
  );
}

/** What keeps a formula from being converted, though a function in it could be. */
export function obstaclesIn({ site, calls, obstacle }: Finding): Remark[] {
  return obstacle && calls.some(({ vba }) => vba.becomes) ? [[obstacle, site]] : [];
}

/** The functions in a formula that cannot be converted. */
export function blockedIn({ site, calls }: Finding): Remark[] {
  return calls.flatMap(({ vba }): Remark[] => (vba.becomes ? [] : [[vba, site]]));
}
