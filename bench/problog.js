// ProbLog programs as whole processes, beside ProbLog itself if a command for it is given.
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { DATA } from './data.js';
import { figure, median, printTable, spawned } from './measure.js';

const FOLDER = join(DATA, 'problog');
const OUR_LIMIT = 120;

/** The median time, of five runs if they are short; or why there is none. */
function timeOf(command, limit, read, wanted) {
  const times = [];
  while (times.length < (times[0] < 3000 ? 5 : 1)) {
    const { stdout, failure, ms } = spawned(command, limit);
    if (failure) return failure;
    times.push(ms);
    const found = new Map(
      stdout
        .trim()
        .split('\n')
        .flatMap(read)
        .map(([goal, p]) => [goal.replace(/\s/g, ''), p]),
    );
    for (const [goal, p] of Object.entries(wanted ?? {}))
      if (!(Math.abs(found.get(goal.replace(/\s/g, '')) - p) < 1e-7))
        throw new Error(`${command} gave a wrong answer for ${goal}`);
  }
  return figure(median(times));
}

const ourLine = (line) => {
  const { goal, probability } = JSON.parse(line);
  return goal ? [[goal, probability]] : [];
};
const theirLine = (line) => {
  const [goal, p] = line.split(':\t');
  return [[goal, Number(p)]];
};

export function benchProblog(peer, limit) {
  const listed = existsSync(FOLDER)
    ? JSON.parse(readFileSync(join(FOLDER, 'answers.json'), 'utf8'))
    : {};
  const programs = [
    ['programs/alarm_calls.pl', { burglary: 0.2611884038 }],
    ...Object.entries(listed).flatMap(([file, wanted]) =>
      file.startsWith('bench') ? [[join(FOLDER, file), wanted]] : [],
    ),
  ];
  printTable(
    ['program', 'problo', 'ProbLog'],
    programs.map(([file, wanted]) => [
      basename(file, '.pl'),
      timeOf(`"${process.execPath}" dist/problo.cjs --json "${file}"`, OUR_LIMIT, ourLine, wanted),
      peer ? timeOf(`${peer} "${file}"`, limit, theirLine, wanted) : '–',
    ]),
  );
}
