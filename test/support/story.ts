import { expect, onTestFinished } from "vitest";
import { openStory, playStep } from "../cases/storyCase";

/** `seen`, with each number that is near enough replaced by what was wanted, so that only faults differ. */
function withinDigits(seen, wanted, digits) {
  if (Array.isArray(wanted) && Array.isArray(seen))
    return seen.map((each, index) => withinDigits(each, wanted[index], digits));
  if (typeof seen !== "number") return seen;
  const slack = Math.abs(wanted) * 10 ** -digits;
  const [low, high] = typeof wanted === "number" ? [wanted - slack, wanted + slack] : (wanted?.between ?? []);
  return seen >= low && seen <= high ? wanted : seen;
}

function checkStep(step, seen, label) {
  const { values = {}, digits = 8, states, says, paneOpen, atMost = {} } = step.expect ?? {};
  expect(seen.problems, `${label}: refusals`).toBeUndefined();
  expect(seen.quiet, `${label}: goes quiet`).toBe(true);
  if (step.crashAfterRound === undefined && !step.dead)
    expect(seen.eventsOn, `${label}: events on`).toBe(true);
  for (const [address, wanted] of Object.entries(values))
    expect(withinDigits(seen.values[address], wanted, digits), `${label}: ${address}`).toEqual(wanted);
  if (states) expect(seen.states, `${label}: ${seen.sentences[0]}`).toEqual(states);
  if (says) expect(seen.sentences.join(" "), label).toMatch(new RegExp(says));
  if (paneOpen !== undefined) expect(seen.paneOpen, `${label}: pane open`).toBe(paneOpen);
  for (const [count, most] of Object.entries(atMost))
    expect(seen[count], `${label}: ${count}`).toBeLessThanOrEqual(most);
}

/** Plays a story as a test, checking each step's `expect`. Resolves with the workbook, for further checks. */
export async function expectStory(story) {
  const excel = await openStory(story);
  onTestFinished(() => excel.dispose());
  for (const [index, step] of story.steps.entries()) {
    const seen = await playStep(excel, { ...step, read: Object.keys(step.expect?.values ?? {}) });
    checkStep(step, seen, `step ${index + 1}`);
  }
  return excel;
}
