import type { Block } from "../cells";
import type { Area, Formula, Graph } from "./graph";

type Node = Formula | Area;

/** Puts formulas, and all that depend on them, in an order in which each follows those that it reads. */
export class Order {
  private readonly seen = new Set<Node>();
  /** Dependents come first. */
  private readonly finished: Formula[] = [];

  constructor(
    private readonly graph: Graph,
    /** The cells that a formula fills. */
    private readonly outputOf: (formula: Formula) => Block,
  ) {}

  get formulas(): Formula[] {
    return this.finished.toReversed();
  }

  /** Depth first, with a stack of its own: a chain of formulas can be longer than JavaScript's. */
  include(starts: Node[]): void {
    const path: { node?: Node; next: Node[] }[] = [{ next: [...starts] }];
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const node = step.next.pop();
      if (!node) {
        path.pop();
        if (step.node && "cell" in step.node) this.finished.push(step.node);
      } else if (!this.seen.has(node)) {
        this.seen.add(node);
        path.push({
          node,
          next: "cell" in node ? this.graph.areasOver(this.outputOf(node)) : [...node.readers],
        });
      }
    }
  }
}
