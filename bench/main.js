// npm run bench. docs/performance.md has the method and the flags.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { DATA, networkNames } from './data.js';
import { benchDebugger } from './debugger.js';
import { benchDecisions } from './decisions.js';
import { benchDiagnosis } from './diagnosis.js';
import { benchEstimate } from './estimate.js';
import { benchInference } from './inference.js';
import { benchInteractive } from './interactive.js';
import { benchLearning } from './learning.js';
import { benchProblogLearning } from './learning-problog.js';
import { benchLogic } from './logic.js';
import { benchProblog } from './problog.js';
import { benchProlog } from './prolog.js';
import { benchSampling } from './sampling.js';
import { benchScaling } from './scaling.js';
import { benchSums } from './sums.js';
import { benchWide } from './wide.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    peer: { type: 'string', multiple: true, default: [] },
    problog: { type: 'string' },
    prolog: { type: 'string' },
    'npm-prologs': { type: 'string' },
    lfi: { type: 'string' },
    uai: { type: 'string' },
    python: { type: 'string' },
    seconds: { type: 'string', default: '5' },
    baseline: { type: 'string' },
    limit: { type: 'string', default: '60' },
    'no-bayesjs': { type: 'boolean' },
  },
});
const wanted = (part) => (values.only ?? part) === part;
const names = positionals.length > 0 ? positionals : networkNames();

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0]?.model}\n`);
if (names.length === 0) console.log(`No networks in ${DATA}; set PROBLO_DATA to include them.\n`);
else if (wanted('inference')) {
  await benchInference({
    names,
    peers: values.peer,
    limit: Number(values.limit),
    bayesjs: !values['no-bayesjs'],
  });
}
if (names.length > 0 && wanted('diagnosis')) await benchDiagnosis();
if (names.length > 0 && wanted('sampling')) benchSampling(values.python);
if (names.length > 0 && wanted('learning')) await benchLearning(values.python);
if (values.uai && wanted('wide')) benchWide(values.uai, values.baseline, positionals);
if (values.only === 'estimate')
  await benchEstimate(positionals, Number(values.seconds), values.python, values.uai);
if (wanted('logic')) benchLogic();
if (values.prolog && wanted('prolog'))
  benchProlog(values.prolog, values['npm-prologs'], positionals);
if (wanted('debugger')) benchDebugger();
if (wanted('problog')) benchProblog(values.problog, Number(values.limit));
if (values.lfi && wanted('learning-problog')) await benchProblogLearning(values.lfi, values.python);
if (wanted('decisions')) await benchDecisions(positionals, values);
if (wanted('sums')) benchSums();
if (wanted('scaling')) benchScaling();
if (wanted('interactive')) await benchInteractive(names.length > 0);
