// `node bench/report/redraw.js` rewrites the published pages from results.json, and measures nothing.
import { rows } from '../rows/index.js';
import { redraw } from './publish.js';

redraw(rows);
