/**
 * The lengths that a sheet may have while the order changes.
 *
 * A drum is committed to a sheet before it begins it, so an order stays good for a few cuts after it has been replaced,
 * or until a sheet of a later order has been made.
 */

export interface Order {
  length: number;
  /** Cuts made since another order replaced it. */
  lateCuts: number;
}

/** Oldest first. The last is the present one. */
export type Orders = Order[];

const MOST_ORDERS = 64;

/** `cutUnjudged`: the web has parted but the blade has yet to leave, so that cut came before this order. */
export function placeOrder(orders: Orders, length: number, cutUnjudged: boolean): void {
  if (cutUnjudged) orders[orders.length - 1].lateCuts = -1;
  // The oldest is the one being cut, so it is the last to give way.
  if (orders.push({ length, lateCuts: 0 }) > MOST_ORDERS) orders.splice(1, 1);
}

export function longestOrder(orders: Orders): number {
  return Math.max(...orders.map(({ length }) => length));
}

/** The ordered length that is nearest to the sheet. Orders older than any that it meets are closed. */
export function fillOrder(orders: Orders, sheetLength: number, tolerance: number): number {
  const misses = orders.map(({ length }) => Math.abs(sheetLength - length));
  const nearest = orders[misses.indexOf(Math.min(...misses))].length;
  const met = misses.findIndex((miss) => miss <= tolerance);
  if (met > 0) orders.splice(0, met);
  return nearest;
}

/** After each cut. */
export function ageOrders(orders: Orders, mostLateCuts: number): void {
  for (const order of orders.slice(0, -1)) order.lateCuts++;
  while (orders.length > 1 && orders[0].lateCuts >= mostLateCuts) orders.shift();
}
