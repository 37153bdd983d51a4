// One lopsided network in every format, so that a table read in the wrong order shows.
// `wet` has parents `sky` (three values) and `tap`; its rows are for (sky, tap), tap fastest.

export const WET = [0.1, 0.2, 0.35, 0.45, 0.7, 0.95];
export const SKY = [0.5, 0.3, 0.2];
const rows = WET.map((p) => [p, Number((1 - p).toFixed(2))]);
const flat = rows.flat().join(' ');
const labels = ['clear', 'grey', 'storm'].flatMap((sky) => [`${sky}, on`, `${sky}, off`]);

/** sky | wet=yes, worked out by hand from the numbers above and tap = 0.25, 0.75. */
const joint = SKY.map((p, sky) => p * (0.25 * WET[2 * sky] + 0.75 * WET[2 * sky + 1]));
export const POSTERIOR = joint.map((p) => p / joint.reduce((a, b) => a + b));

const variables = `network demo { property author = "a { b; c"; }
variable sky { type discrete [ 3 ] { clear, grey, storm }; }
variable tap { type discrete [ 2 ] { on, off }; property position = (1, 2); }
variable wet { type discrete [ 2 ] { yes, no }; }
probability ( sky ) { table 0.5, 0.3, 0.2; }
probability ( tap ) { default 0.25, 0.75; }
`;
const labelled = labels.map((label, row) => `  (${label}) ${rows[row].join(', ')};`);

const xmlVariable = (name, values) =>
  `<VARIABLE TYPE="nature"><NAME>${name}</NAME>${values.map((it) => `<OUTCOME>${it}</OUTCOME>`).join('')}</VARIABLE>`;
const xmlbif = `<?xml version="1.0"?>
<!DOCTYPE BIF [ <!ELEMENT BIF (NETWORK)*> ]>
<BIF VERSION="0.3"><NETWORK><NAME>demo</NAME> <!-- a comment -->
${xmlVariable('sky', ['clear', 'grey', 'storm'])}
${xmlVariable('tap', ['on', 'off'])}
${xmlVariable('wet', ['yes', 'no'])}
<DEFINITION><FOR>sky</FOR><TABLE>0.5 0.3 0.2</TABLE></DEFINITION>
<DEFINITION><FOR>tap</FOR><TABLE>0.25 <!-- on --> 0.75</TABLE></DEFINITION>
<DEFINITION><FOR>wet</FOR><GIVEN>sky</GIVEN><GIVEN>tap</GIVEN>
<TABLE>${flat}</TABLE></DEFINITION>
</NETWORK></BIF>
`;

const uai = (type, scale) => `${type}
3
3 2 2
3   # factors
3 0 1 2
1 0
1 1
12 ${rows
  .flat()
  .map((p) => p * scale)
  .join(' ')}
3 0.5 0.3 0.2
2 0.25 0.75
`;

export const SAMPLES = {
  'rows.bif': `${variables}probability ( wet | sky, tap ) {\n${labelled.join('\n')}\n}\n`,
  'shuffled.bif': `// tables may come first\nprobability ( wet | sky, tap ) { /* any order */\n${labelled.slice(1).reverse().join('\n')}\n  default ${rows[0].join(' ')};\n}\n${variables}`,
  'flat.bif': `${variables.replace(/(sky|clear|grey|storm),?/g, '"$1"')}probability ( "wet" "sky" "tap" ) {\n  table ${[0, 1].flatMap((own) => rows.map((row) => row[own])).join(' ')} ;\n}\n`,
  'upper.xml': xmlbif,
  'lower.xml': xmlbif
    .replaceAll('DEFINITION', 'PROBABILITY')
    .replace(/<\/?[A-Z]+/g, (tag) => tag.toLowerCase()),
  'hugin.net': `% a comment
net { HR_Desc = "100% of \\"it\\"; {really}"; node_size = (100 40); }
node sky { label = "The sky"; states = ("clear" "grey" "storm"); position = (1 2); }
discrete node tap { states = ("on" "off"); }
node wet { states = ("yes" "no"); }
potential (sky) { data = (0.5 0.3 0.2); }
potential (tap |) { data = (0.25 0.75); }
potential (wet | sky tap) {
  data = (${[0, 2, 4].map((row) => `((${rows[row].join(' ')}) (${rows[row + 1].join(' ')})) % a row\n`).join('')});
}
`,
  'genie.xdsl': `<?xml version="1.0" encoding="ISO-8859-1"?>
<smile version="1.0" id="demo"><nodes>
<cpt id="node_1"><state id="clear"/><state id="grey"/><state id="storm"/><probabilities>0.5 0.3 0.2</probabilities></cpt>
<cpt id="tap"><state id="on"/><state id="off"/><probabilities>0.25 0.75</probabilities></cpt>
<cpt id="soaked"><state id="much"/><state id="little"/><parents>node_1 tap</parents>
<probabilities>${flat}</probabilities></cpt>
<deterministic id="wet"><state id="no"/><state id="yes"/><parents>soaked</parents><resultingstates>yes no</resultingstates></deterministic>
</nodes><extensions><genie><submodel id="s"><node id="node_1"><name>sky</name></node></submodel></genie></extensions></smile>
`,
  'netica.dne': `// ~->[DNET-1]->~
bnet demo { comment = "a } b; \\"c\\""; visual V1 { font = font {shape= "Arial";}; };
node sky { kind = NATURE; discrete = TRUE; states = (clear, grey, storm); parents = (); probs = (0.5, 0.3, 0.2); };
node tap { statetitles = ("on", "off"); probs = (0.25); }; // the last number may be left out
node soaked { states = (much, little); parents = (sky, tap); probs =
  (${rows.map((row) => `(${row})`).join(', // a row\n')}); };
node wet { chance = DETERMIN; states = (no, yes); parents = (soaked); functable = (yes, #0); };
};
`,
  'msbn.dsc': `belief network "demo"
node sky { name : "The sky"; type : discrete [ 3 ] = { "clear", "grey", "storm" }; position = (1, 2); }
node tap { type: discrete[2] choice of { "on", "off" }; }
node wet { type : discrete [ 2 ] = { "yes", "no" }; }
probability ( sky ) { 0.5, 0.3, 0.2; }
probability ( tap ) { 0.25, 0.75; }
probability ( wet | sky, tap ) {
${rows.map((row, at) => `  ${at === 0 ? 'default' : `(${at >> 1}, ${at & 1})`} : ${row.join(', ')};`).join('\n')}
}
`,
  'old.xml': xmlbif
    .replace('<?xml version="1.0"?>', '<?XML VERSION="1.0"?><!- one dash ->')
    .replace(' VERSION="0.3"', '')
    .replaceAll('DEFINITION', 'PROBABILITY')
    .replace(flat, [0, 1].flatMap((own) => rows.map((row) => row[own])).join(' ')),
  'inside.bif': `${variables.replace('"a { b; c"; }', 'me;')}probability ( wet | sky, tap ) {\n${labelled.slice(2).join('\n')}\n  (clear, *) ${rows[1].join(' ')};\n  (*) 1 0;\n  (clear, on) ${rows[0].join(' ')};\n}\n}\n`,
  'bayes.uai': uai('BAYES', 1),
  'unscaled.uai': uai('BAYES', 3),
  'markov.uai': uai('MARKOV', 40),
  'nodes.plo': `% the same again
node sky [clear, grey, storm] { 0.5, 0.3, 0.2. }
node tap [on, off] { 0.25, 0.75. }
node wet [yes, no] | sky, tap {
${labels.map((label, row) => `  ${label} : ${rows[row].join(', ')}.`).join('\n')}
}
`,
};

export const queryFor = (name) => (name.endsWith('.uai') ? 'x0 | x2=0.' : 'sky | wet=yes.');
