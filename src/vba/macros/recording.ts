import type { Cell } from "../../excel/cell";
import type { Place } from "../../excel/places";
import type { VbaError } from "../values/errors";
import { keyOf, type ScratchWorkbook } from "./scratchWorkbook";

export interface SeekCall {
  target: Place;
  changing: Place;
  goal: number;
  /** Known where the macro passed the cell itself. */
  goalCell?: Place;
  /** The number that it had just written to the changing cell. */
  start?: number;
  /** Where the call stands in the code. */
  site: string;
  procedure: string;
}

export const pairKey = ({ target, changing }: SeekCall): string => `${keyOf(target)} ${keyOf(changing)}`;

export interface Write {
  place: Place;
  /** Undefined for an array, or for anything else that is no single value. */
  value: Cell | undefined;
}

/** The outcomes of one If, Case or loop test, in order. */
export interface Test {
  line: number;
  isLoop: boolean;
  outcomes: boolean[];
}

/** Gives the outcome to act on, from the real one and those acted on before at the same site. */
export type Steering = (site: string, outcome: boolean, earlier: readonly boolean[]) => boolean;

/** What a macro did in one run. */
export class Recording {
  readonly seeks: SeekCall[] = [];
  readonly writes: Write[] = [];
  readonly formats: { place: Place; format: string }[] = [];
  /** By site: the module and line. */
  readonly tests = new Map<string, Test>();
  /** The areas that it named or compared with. */
  readonly areas: Place[] = [];
  /** It did something that is neither a seek nor a write to cells. */
  didMore = false;
  /** It used a value that only the user could give: from an input box, a control or the like. */
  askedUser = false;
  /** It relied on the active sheet without having chosen one. */
  usedActiveSheet = false;
  /** The seeks since the last one on cells that it had not sought before. */
  repeats = 0;
  private readonly pairs = new Set<string>();
  stoppedBy: VbaError | undefined;

  constructor(
    readonly workbook: ScratchWorkbook,
    readonly steering?: Steering,
    private readonly answer?: number,
  ) {}

  addSeek(call: SeekCall): void {
    this.seeks.push(call);
    this.repeats = this.pairs.has(pairKey(call)) ? this.repeats + 1 : 0;
    this.pairs.add(pairKey(call));
  }

  ask(): number | undefined {
    this.askedUser = true;
    return this.answer;
  }
}
