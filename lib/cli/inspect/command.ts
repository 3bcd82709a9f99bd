import { quoted } from '../../support/text.js';
import type { Arguments } from '../arguments.js';
import { typeChoice } from '../given-type.js';
import { STATUS, UsageError } from '../problems.js';
import { type Host, painterFor, print, printJson, tell } from '../terminal.js';
import { isUrl } from '../url.js';
import { render } from './render.js';
import { reportOn } from './report.js';

const DEFAULT_DEPTH = '4';

export async function run(args: Arguments, host: Host): Promise<number> {
  const depth = args.values.get('depth') ?? DEFAULT_DEPTH;
  if (!/^\d+$/.test(depth))
    throw new UsageError(`--depth takes a whole number, not ${quoted(depth)}`);
  const [file, choice] = [args.operands[0]!, await typeChoice(args)];
  const { report, isHeaderOnly = false } = isUrl(file)
    ? await (await import('../remote/inspect.js')).reportOnUrl(file, choice, Number(depth), host)
    : { report: reportOn(file, choice, Number(depth)) };
  if (args.switches.has('json')) await printJson(host, report);
  else await print(host, render(report, painterFor(host.stdout, host.env)));
  if (report.brokenTrailerAt !== undefined) {
    tell(host, 'The file is cut short or damaged in its trailer; get or store it again');
    return STATUS.badData;
  }
  if (report.usizeSize === 4)
    tell(
      host,
      'The file is from a 32-bit machine, so only its header can be read. To load it, write it again on a 64-bit one',
    );
  else if (isHeaderOnly)
    tell(
      host,
      'The file has no sound trailer, so only its header was fetched. To see its fields, download it',
    );
  else if (report.root === null)
    tell(
      host,
      'The file does not describe its type. To see its fields, pass --type module.js#Name',
    );
  return STATUS.ok;
}
