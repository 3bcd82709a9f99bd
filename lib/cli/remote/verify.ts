import { type VerifyOptions, verifying } from '../../schemaless/verify.js';
import { runToEnd } from '../../support/steps.js';
import type { Host } from '../terminal.js';
import { UrlFile } from './file.js';

/** Every byte is needed, so the file is downloaded, and gets the report of a local one. */
export function verifyUrl(url: string, options: VerifyOptions, host: Host): Promise<boolean> {
  return UrlFile.use(url, async (file) => {
    const source = await file.download(host);
    return runToEnd(verifying({ source, file: file.name, inMemory: () => source }, options));
  });
}
