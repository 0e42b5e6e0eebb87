import { groupBy } from "../excel/send";
import { locate, type Finding, type Site } from "./findings";
import { sentenceFor, type Topic } from "./sentences";
import type { Note } from "./types";

const MAX_LOCATIONS = 100;

export type Remark = [Topic, Site];

/** One note for each thing that there is to say, with the places that it concerns. */
export function toNotes(remarks: Remark[]): Note[] {
  const worded = remarks.map(([topic, site]) => ({ text: sentenceFor(topic), site }));
  return groupBy(worded, ({ text }) => text).map((group) => {
    const sites = [...new Set(group.map(({ site }) => site))];
    return {
      text: group[0]?.text ?? "",
      count: sites.length,
      locations: sites.slice(0, MAX_LOCATIONS).map(locate),
    };
  });
}

/** What stands in the way of converting all of a formula. */
export function obstaclesIn({ site, calls, obstacle }: Finding): Remark[] {
  return calls.flatMap(({ vba }): Remark[] => {
    if (!vba.becomes) return [[vba.name, site]];
    return obstacle ? [[obstacle, site]] : [];
  });
}
