#!/usr/bin/env bash
# Installs the package in an empty folder and tries it as a user would.
# With no argument it packs this checkout; or give it one, such as git+file:///path/to/problo.
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

if [ $# -eq 0 ]; then
  (cd "$project" && npm pack --silent --pack-destination "$folder" >/dev/null)
  set -- "$folder"/*.tgz
  if tar tzf "$1" | grep -Ev '^package/(dist/|library/|programs/|docs/|package\.json$|README\.md$|LICENSE$)'; then
    echo 'The tarball holds the files above, which do not belong in it.' >&2
    exit 1
  fi
fi

cd "$folder"
echo '{ "type": "module" }' >package.json
npm install --no-audit --no-fund --loglevel=error "$1"
problo=$folder/node_modules/.bin/problo
[ "$("$problo" sprinkler -g wet=true | sed -n 1p)" = 0.6471 ]
"$problo" sprinkler -g "save('s.bif')" -g "save('s.xdsl')" >/dev/null
for file in s.bif s.xdsl; do [ "$("$problo" $file -g wet=true | sed -n 1p)" = 0.6471 ]; done
echo '0.5::a(1). 0.2::a(2). b :- a(_). query(b).' >model.pl
"$problo" model.pl --json </dev/null | grep -q '"goal":"b","probability":0.6'
echo ':- initialization(main). main :- msort([b, a], L), last(L, X), print(X), nl.' >sort.pro
[ "$("$problo" sort.pro </dev/null)" = b ]
echo 'values(coin, [head, tail], [0.3, 0.7]). two :- msw(coin, X), msw(coin, X).' >coin.psm
"$problo" coin.psm -g 'prob(two, P)' | grep -q 'P = 0.5[78]'
printf 'rain\ntrue\n' >rows.csv
"$problo" sprinkler -g "cases('rows.csv', [traffic])" | grep 'traffic=true 0.7' >/dev/null

cat >use.ts <<'END'
import { Session } from 'problo';
for await (const result of new Session().run('consult(sprinkler). wet=true.')) {
  if (result.kind === 'answer') console.log(result.probability.toFixed(4));
}
const session = new Session();
await session.load('!parent(ann, bob).', { language: 'plo' });
for await (const { bindings } of session.query`parent(${'ann'}, Child)`) console.log(bindings.Child);
END
"$project/node_modules/.bin/tsc" --strict --module nodenext --target es2022 use.ts
[ "$(node use.js | tr '\n' ' ')" = '0.6471 bob ' ]

node --input-type=module - "$project" "$problo" <<'END'
const { Terminal } = await import(`${process.argv[2]}/scripts/terminal.js`);
const terminal = new Terminal({ command: [process.argv[3], 'sprinkler'] });
await terminal.prompt();
terminal.type('wet=true.\r');
await terminal.until(/0\.6471/).finally(() => terminal.close());
END
echo 'The package installs, runs and type-checks.'
