import type { Cell } from "../../excel/cell";
import type { Place } from "../../excel/places";
import type { VbaError } from "../values/errors";
import type { ScratchWorkbook } from "./scratchWorkbook";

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
  askedUser = false;
  /** It relied on the active sheet without having chosen one. */
  usedActiveSheet = false;
  stoppedBy: VbaError | undefined;

  constructor(
    readonly workbook: ScratchWorkbook,
    readonly steering?: Steering,
  ) {}
}
