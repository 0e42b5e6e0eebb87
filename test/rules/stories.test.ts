import { describe, it } from "vitest";
import stories from "../cases/stories.json";
import { expectStory } from "../support/story";

describe.each([...new Set(stories.map(({ family }) => family))])("the story about %s,", (family) => {
  it.each(stories.filter((story) => story.family === family))("$id, ends well", async (story) => {
    await expectStory(story);
  });
});
