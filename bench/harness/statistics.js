export function median(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Half the range, as a share of the median. */
export function spread(samples) {
  return (Math.max(...samples) - Math.min(...samples)) / 2 / Math.abs(median(samples)) || 0;
}
