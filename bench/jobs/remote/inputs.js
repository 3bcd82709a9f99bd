// Made-up orders of about 200 bytes each, stored in each of the ways that a remote read is measured on.
import { itemsOf, numberChunks, scatter, stringAt, stringKeyAt } from '../../data/made-up.js';
import { eps } from '../../library.js';

let text;
const NOTE_LENGTH = 180;

const SHOPS = 300;
export const ORDERS_PER_CUSTOMER = 10;
export const ORDERS_PER_SITE = 5000;

export const shopAt = (id) => `shop-${(scatter(id) >>> 8) % SHOPS}`;

/** The orders of one shop are frequent, and those of one customer are spread over the whole file. */
export function orderAt(id, count) {
  text ??= Array.from({ length: 100_000 }, (_, i) => stringAt(i)).join(' ');
  const start = scatter(id) % (text.length - NOTE_LENGTH);
  return {
    id,
    shop: shopAt(id),
    customer: id % (count / ORDERS_PER_CUSTOMER),
    note: `${id} ${text.slice(start, start + NOTE_LENGTH)}`,
  };
}

/** Each name is used about twenty times, so `eps.any` stores it once, far from most of its uses. */
export const buyerAt = (id, count) => stringAt(scatter(id) % (count / 20));

const COLUMNS = { id: eps.u32, shop: eps.string, customer: eps.u32, note: eps.string };
const Order = eps.struct('bench::Order', COLUMNS);

const orders = (count) => itemsOf(count, (id) => orderAt(id, count));

export const epsOrderVector = (file, count) => eps.vec(Order).store(file, orders(count));

export const epsOrderMap = (file, count) =>
  eps.map(eps.string, Order).store(
    file,
    itemsOf(count, (id) => [stringKeyAt(id), orderAt(id, count)]),
  );

export const epsOrderTable = (file, count) =>
  eps.table(COLUMNS, { index: ['shop', 'customer'] }).store(file, orders(count));

export function epsOrderSites(file, count) {
  function nested(id) {
    const { customer, ...order } = orderAt(id, count);
    return { ...order, buyer: { customer, name: buyerAt(id, count) } };
  }
  const sites = Array.from({ length: count / ORDERS_PER_SITE }, (_, site) => [
    `site-${site}`,
    { site, orders: itemsOf(ORDERS_PER_SITE, (i) => nested(site * ORDERS_PER_SITE + i)) },
  ]);
  eps.any.store(file, { version: 1, sites: Object.fromEntries(sites) });
}

export const epsManyNumbers = (file, count) => eps.vec(eps.f64).store(file, numberChunks(count));

/** Small pages, with the indexes and the filters that let hyparquet skip them. */
export async function parquetOrders(file, count) {
  const { fileWriter, parquetWriteRows } = await import('hyparquet-writer');
  await parquetWriteRows({
    writer: fileWriter(file),
    rows: orders(count),
    columns: [
      { name: 'id', type: 'INT32', nullable: false },
      { name: 'shop', type: 'STRING', nullable: false },
      { name: 'customer', type: 'INT32', nullable: false, columnIndex: true },
      { name: 'note', type: 'STRING', nullable: false },
    ],
    rowGroupSize: 100_000,
    pageSize: 2 ** 16,
  });
}
