import { budget } from "../values/budget";
import { toLong } from "../values/convert";
import { copyOf } from "../values/declared";
import { invalidArgument, outOfRange, typeMismatch, VbaError } from "../values/errors";
import { journal } from "../values/journal";
import { defineMembers, type Member, plain, VbaObject } from "../values/object";
import { long, MISSING, type Value } from "../values/value";
import { lower } from "./texts";

interface Entry {
  item: Value;
  key: string | undefined;
}

export const BYTES_PER_ENTRY = 100;

export class Collection extends VbaObject {
  readonly typeName = "Collection";
  call = journal.call;
  private entries: Entry[] = [];
  private byKey = new Map<string, Entry>();
  /** Counts the changes that move entries, which a For Each must notice. */
  private moves = 0;

  get count(): number {
    return this.entries.length;
  }

  member(name: string): Member | undefined {
    return MEMBERS.get(name);
  }

  override *items(): Iterable<Value> {
    // Like VBA's, the loop goes on rightly when the entry that it has just given is removed.
    for (let at = 0, entry = this.entries[0]; entry; entry = this.entries[at]) {
      const { moves } = this;
      const following = this.entries[at + 1];
      yield entry.item;
      at = moves === this.moves ? at + 1 : (this.placeAfter(entry, following) ?? at);
    }
  }

  override *contents(): Iterable<Value> {
    for (const { item, key } of this.entries) yield* [item, key, undefined, undefined];
  }

  add(item: Value, givenKey: Value, before: Value, after: Value): void {
    const text = plain(givenKey);
    if (text !== MISSING && typeof text !== "string") throw typeMismatch();
    const key = typeof text === "string" ? lower(text) : undefined;
    if (key !== undefined && this.byKey.has(key)) throw new VbaError(457);
    if (before !== MISSING && after !== MISSING) throw invalidArgument();
    const neighbour = before === MISSING ? after : before;
    const at =
      neighbour === MISSING ? this.count : this.placeOf(this.find(neighbour)) + (before === MISSING ? 1 : 0);
    budget.allocate(BYTES_PER_ENTRY);
    this.beforeChange(() => this.take(at));
    this.put(at, { item: copyOf(item), key });
  }

  remove(index: Value): void {
    const entry = this.find(index);
    const at = typeof plain(index) === "string" ? this.placeOf(entry) : toLong(index) - 1;
    this.beforeChange(() => this.put(at, entry));
    this.take(at);
  }

  find(index: Value): Entry {
    const given = plain(index);
    const entry = typeof given === "string" ? this.byKey.get(lower(given)) : this.entries[toLong(given) - 1];
    if (!entry) throw typeof given === "string" || this.count === 0 ? invalidArgument() : outOfRange();
    return entry;
  }

  /** Where a loop goes on, if either the entry or the one that followed it is still here. */
  private placeAfter(entry: Entry, following: Entry | undefined): number | undefined {
    const place = this.placeOf(entry);
    if (place >= 0) return place + 1;
    const next = following ? this.placeOf(following) : -1;
    return next < 0 ? undefined : next;
  }

  private placeOf(entry: Entry): number {
    const at = this.entries.indexOf(entry);
    budget.spend((at < 0 ? this.count : at) / 64);
    return at;
  }

  private put(at: number, entry: Entry): void {
    if (at === this.count) this.entries.push(entry);
    else this.move(() => this.entries.splice(at, 0, entry));
    if (entry.key !== undefined) this.byKey.set(entry.key, entry);
  }

  private take(at: number): void {
    const key = this.entries[at]?.key;
    if (key !== undefined) this.byKey.delete(key);
    this.move(() => (at === 0 ? this.entries.shift() : this.entries.splice(at, 1)));
  }

  private move(change: () => unknown): void {
    this.moves++;
    change();
  }

  private beforeChange(undo: () => void): void {
    const copy = (): (() => void) => {
      const saved = { entries: this.entries.slice(), byKey: new Map(this.byKey) };
      return () => Object.assign(this, saved);
    };
    journal.beforeChange(this, copy, undo);
  }
}

const MEMBERS = defineMembers<Collection>(
  {
    Count: (collection) => long(collection.count),
    "Item(Index)": (collection, [index]) => collection.find(index).item,
    "Add(Item, Key?, Before?, After?)": (collection, [item, key, before, after]) =>
      void collection.add(item, key, before, after),
    "Remove(Index)": (collection, [index]) => void collection.remove(index),
    _NewEnum: (collection) => collection,
  },
  "Item",
);
