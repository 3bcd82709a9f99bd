// The report on a file at a URL.

import { Input } from '../../codec/bytes/input.js';
import { lengthOfRoot } from '../../extensions/any/length.js';
import type { TypeFinder } from '../../format/bind.js';
import { USIZE_SIZE } from '../../format/header.js';
import { RemoteDecoder } from '../../remote/parts/any-decoder.js';
import { Reading } from '../../remote/reading.js';
import { SparseView, sparseIndex } from '../../remote/sparse.js';
import type { Access } from '../inspect/measure.js';
import { type Report, headerReport, reportOnSource } from '../inspect/report.js';
import type { Host } from '../terminal.js';
import { UrlFile } from './file.js';

/** Up to this size a download costs no more than a sample, and gives the figures of a local file. */
const MAX_DOWNLOAD_BYTES = 2 ** 22;

/** Each item that is looked at takes a request or two. */
const SAMPLE_BUDGET = 4;

function byRanges(reading: Reading): Access {
  return {
    budget: SAMPLE_BUDGET,
    inputOf: (source, { start, trailer }) =>
      new Input(source, start, trailer?.bodyEnd, sparseIndex(reading, trailer)),
    lengthOfAny: (offset, size) =>
      lengthOfRoot(new RemoteDecoder(new SparseView(reading, offset, size))),
  };
}

/** `isHeaderOnly` says that the file has no trailer, and is too large to download for a look. */
export function reportOnUrl(
  url: string,
  choice: TypeFinder,
  depth: number,
  host: Host,
): Promise<{ report: Report; isHeaderOnly?: boolean }> {
  return UrlFile.use(url, async (file) => {
    const header = headerReport(file.head, file.name);
    if (file.size <= MAX_DOWNLOAD_BYTES)
      return { report: reportOnSource(await file.download(host), file.name, choice, depth) };
    const blocks = header.usizeSize === USIZE_SIZE ? await file.blocks() : undefined;
    if (blocks === undefined) return { report: header, isHeaderOnly: true };
    const reading = new Reading(blocks);
    const access = byRanges(reading);
    return {
      report: await reading.run(() => reportOnSource(reading, file.name, choice, depth, access)),
    };
  });
}
