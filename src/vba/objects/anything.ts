import { DEFAULT_MEMBER, VbaObject, type Member } from "../values/object";
import type { Value } from "../values/value";

/**
 * Stands for a part of Excel that is not modelled. It has every member, each of which gives another like it.
 * Its value is what `answer` gives.
 */
export class Anything extends VbaObject {
  readonly typeName = "Object";

  constructor(
    private readonly onUse: () => void,
    private readonly answer: () => Value,
  ) {
    super();
  }

  member(name: string): Member {
    const use = (): void => this.onUse();
    const get = (_: VbaObject, args: Value[]): Value =>
      name === DEFAULT_MEMBER && args.length === 0 ? this.answer() : this;
    return { parameters: [], required: 0, variadic: true, get, let: use, set: use };
  }

  override isA(): boolean {
    return true;
  }

  override items(): Value[] {
    return [];
  }
}
