import { delay, errorCode, roundTrip } from "./batch";
import { beginWait } from "./waiting";

/** The most that one sync asks for, in plain cells. It keeps numbers well under the web's 5 MB. */
export const SYNC_BUDGET = 100_000;

/** What asking for one more object costs, in plain cells. */
const QUERY_COST = 12;

const OTHER_WORKBOOK_RETRY_MS = 1000;

/** One thing to load from Excel. */
export interface Query<T> {
  /** The sheet that it needs, if any. */
  sheet?: string;
  /** The size of its answer, in plain cells. */
  cost?: number;
  /** Such a query gets a sync apart, so that a read-only workbook does not refuse the plain loads with it. */
  sentAsWrite?: boolean;
  /** Queues the loads, and returns a function that reads them after the sync. */
  queue(context: Excel.RequestContext): () => T;
}

export interface Order<T = unknown> {
  query: Query<T>;
  resolve(answer: T): void;
  reject(error: unknown): void;
}

export class MissingSheet extends Error {
  constructor(sheet: string) {
    super(`This workbook has no sheet named "${sheet}".`);
  }
}

export function isTooLarge(error: unknown): boolean {
  return errorCode(error)?.endsWith("PayloadSizeLimitExceeded") ?? false;
}

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return [...groups.values()];
}

function withinBudget(orders: Order[]): Order[][] {
  let batch = 0;
  let spent = 0;
  const numbered = orders.map((order) => {
    const cost = Math.max(order.query.cost ?? 0, QUERY_COST);
    if (spent + cost > SYNC_BUDGET) [batch, spent] = [batch + 1, 0];
    spent += cost;
    return { order, batch };
  });
  return groupBy(numbered, (item) => item.batch).map((group) => group.map((item) => item.order));
}

/** Smaller batches, of which some can succeed where the whole one failed. */
function divide(orders: Order[], error: unknown): Order[][] {
  if (errorCode(error) === "ItemNotFound") return groupBy(orders, (order) => order.query.sheet);
  if (!isTooLarge(error) || orders.length === 1) return [orders];
  const half = orders.length >> 1;
  return [orders.slice(0, half), orders.slice(half)];
}

async function sendBatch(orders: Order[]): Promise<void> {
  try {
    await roundTrip((context) => {
      const queued = orders.map((order) => ({ order, read: order.query.queue(context) }));
      return () => queued.forEach(({ order, read }) => order.resolve(read()));
    });
  } catch (error) {
    if (errorCode(error) === "InactiveWorkbook") {
      const endWait = beginWait("otherWorkbook");
      await delay(OTHER_WORKBOOK_RETRY_MS);
      endWait();
      return sendBatch(orders);
    }
    const parts = divide(orders, error);
    if (parts.length > 1) {
      for (const part of parts) await sendBatch(part);
      return;
    }
    for (const { query, reject } of orders) {
      reject(query.sheet && errorCode(error) === "ItemNotFound" ? new MissingSheet(query.sheet) : error);
    }
  }
}

/** Settles every order, in as few syncs as Excel's limits allow. It never rejects. */
export async function send(orders: Order[]): Promise<void> {
  for (const batch of groupBy(orders, ({ query }) => !query.sentAsWrite).flatMap(withinBudget))
    await sendBatch(batch);
}
