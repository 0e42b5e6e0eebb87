import { budget } from "./budget";
import { outOfRange } from "./errors";
import { type Holder, journal, type Slots } from "./journal";
import { box, Boxed, type DeclaredType, type Value, VarType } from "./value";

export interface Dimension {
  readonly lower: number;
  readonly length: number;
}

/** A Variant is a pointer, and most point to a boxed number. */
export const BYTES_PER_VALUE = 24;
export const BYTES_PER_CONTAINER = 200;

export const bytesFor = (count: number, element: DeclaredType): number =>
  BYTES_PER_CONTAINER + count * (element.unboxed ? 8 : BYTES_PER_VALUE);

/** An array's shape never changes: ReDim makes a new one. The first index runs fastest, as For Each visits them. */
export class VbaArray extends Boxed implements Holder {
  declare readonly type: VarType;
  declare readonly element: DeclaredType;
  /** None for a dynamic array that has not had its ReDim. */
  declare readonly dimensions: readonly Dimension[];
  declare readonly slots: Slots;
  /** The only dimension, which is all that most indexing needs. With more or none, the length is 0. */
  declare private readonly listLower: number;
  declare private readonly listLength: number;
  declare call: number;

  constructor(element: DeclaredType, dimensions: readonly Dimension[], slots: Slots) {
    super();
    this.type = VarType.Array;
    this.element = element;
    this.dimensions = dimensions;
    this.slots = slots;
    this.listLower = (dimensions[0]?.lower ?? 0) | 0;
    this.listLength = dimensions.length === 1 ? slots.length : 0;
    this.call = journal.call;
  }

  static create(element: DeclaredType, dimensions: readonly Dimension[]): VbaArray {
    const size = dimensions.reduce((product, { length }) => product * length, dimensions.length ? 1 : 0);
    budget.allocate(bytesFor(size, element));
    if (element.unboxed) return new VbaArray(element, dimensions, new Float64Array(size));
    const slots = new Array<Value>(size);
    if (element.code !== VarType.Record) slots.fill(element.initial());
    else for (let at = 0; at < size; at++) slots[at] = element.initial();
    return new VbaArray(element, dimensions, slots);
  }

  get size(): number {
    return this.slots.length;
  }

  /** The element at this offset from the first. */
  at(offset: number): Value {
    return box(this.element, this.slots[offset]);
  }

  values(): Value[] {
    return Array.from({ length: this.size }, (_, offset) => this.at(offset));
  }

  listOffset(index: number): number {
    const offset = (index | 0) - this.listLower;
    if (offset >= 0 && offset < this.listLength) return offset;
    throw outOfRange();
  }

  tableOffset(row: number, column: number): number {
    if (this.dimensions.length !== 2) throw outOfRange();
    const rows = this.dimensions[0] as Dimension;
    const columns = this.dimensions[1] as Dimension;
    const down = (row | 0) - rows.lower;
    const across = (column | 0) - columns.lower;
    if (down >= 0 && down < rows.length && across >= 0 && across < columns.length)
      return across * rows.length + down;
    throw outOfRange();
  }

  offsetOf(indices: readonly number[]): number {
    if (indices.length !== this.dimensions.length || indices.length === 0) throw outOfRange();
    let offset = 0;
    for (let axis = indices.length - 1; axis >= 0; axis--) {
      const { lower, length } = this.dimensions[axis] as Dimension;
      const index = (indices[axis] as number) - lower;
      if (index < 0 || index >= length) throw outOfRange();
      offset = offset * length + index;
    }
    return offset;
  }

  copy(): VbaArray {
    const { element, slots } = this;
    budget.allocate(bytesFor(slots.length, element));
    const nests = element.code === VarType.Variant || element.code === VarType.Record;
    const copied = nests
      ? (slots as Value[]).map((value) => (typeof value === "object" ? element.store(value) : value))
      : slots.slice();
    return new VbaArray(element, this.dimensions, copied);
  }
}
