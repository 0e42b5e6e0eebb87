import { expect, it } from "vitest";
import { runStoryCase } from "../cases/storyCase";
import { expectStory } from "../support/story";

const sheets = { Sheet1: { A1: 1, B1: "=A1^3" } };
const rule = { target: "B1", changing: "A1", goal: 50 };

it.each([
  [{ rule, expect: { values: { A1: 3.684 } } }, "step 1: A1"],
  [{ rule, expect: { atMost: { rounds: 0 } } }, "step 1: rounds"],
  [{ rule: { ...rule, target: "Nowhere!B1" } }, "step 1: refusals"],
  [{ dance: true }, 'no step "dance"'],
])("a story fails on %j", async (step, message) => {
  await expect(expectStory({ sheets, steps: [step] })).rejects.toThrow(message);
});

it("a crash ends the runtime after so many rounds, and a step that is dead finds it so", async () => {
  const steps = [{ rule, crashAfterRound: 1 }, { type: { C1: 1 }, dead: true }, { reopen: true }];
  const [crashed, dead, reopened] = (await runStoryCase({ sheets, steps })).steps;
  expect(crashed).toMatchObject({ rounds: 1, states: [], problems: undefined });
  expect(dead.syncs).toBe(0);
  expect(reopened.states).toEqual(["met"]);
});

it("what happens meanwhile comes after the last sync if there are fewer", async () => {
  const step = { type: { A1: 2 }, meanwhile: { atSync: 99, type: { A1: 3 } }, read: ["B1", "A1:B1"] };
  const [{ values }] = (await runStoryCase({ sheets, steps: [step] })).steps;
  expect(values).toEqual({ B1: 27, "A1:B1": [[3, 27]] });
});
