const SCALES = {
  times: { s: 1e3, ms: 1, µs: 1e-3, ns: 1e-6 },
  bytes: { GB: 1e9, MB: 1e6, kB: 1e3, B: 1 },
};

export const formatNumber = (value) =>
  Number(value.toPrecision(3)).toLocaleString('en', { maximumSignificantDigits: 3 });

/** Times are given in ms. */
export function formatAmount(value, unit) {
  if (unit === 'counts') return formatNumber(value);
  const scales = Object.entries(SCALES[unit]);
  const [symbol, scale] = scales.find(([, least]) => Math.abs(value) >= least) ?? scales.at(-1);
  return `${formatNumber(value / scale)} ${symbol}`;
}
