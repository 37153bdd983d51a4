// Draws docs/tracer.svg from a real run of the built REPL: npm run picture
import { writeFileSync } from 'node:fs';
import { Terminal } from './terminal.js';

const [CELL, LINE, MARGIN] = [8.4, 17, 12];

const [BACKGROUND, FOREGROUND] = ['#1c1e26', '#e4e6eb'];
/** The terminal's colours by number. */
const COLOURS = { 1: '#f2686b', 2: '#7ccf7f', 5: '#d68fe8', 6: '#5fcfd9', 12: '#72a9ff' };

const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** The screen as SVG. Each character is placed in its cell, so no font can shift the columns. */
function svgOf({ emulator, screen }) {
  const buffer = emulator.buffer.active;
  const height = screen.split('\n').length;
  const texts = [];
  for (let row = 0; row < height; row++) {
    const runs = new Map();
    for (let column = 0; column < emulator.cols; column++) {
      const cell = buffer.getLine(buffer.baseY + row).getCell(column);
      if (cell.getChars().trim() === '') continue;
      const fill = (!cell.isFgDefault() && COLOURS[cell.getFgColor()]) || FOREGROUND;
      const style = `fill="${fill}"${cell.isBold() ? ' font-weight="bold"' : ''}${cell.isDim() ? ' opacity=".6"' : ''}`;
      const x = (MARGIN + column * CELL).toFixed(1);
      runs.set(style, `${runs.get(style) ?? ''}<tspan x="${x}">${escape(cell.getChars())}</tspan>`);
    }
    for (const [style, spans] of runs)
      texts.push(`<text y="${MARGIN + 13 + row * LINE}" ${style}>${spans}</text>`);
  }
  const size = `width="${Math.ceil(2 * MARGIN + emulator.cols * CELL)}" height="${2 * MARGIN + height * LINE}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">`,
    `<rect ${size} rx="6" fill="${BACKGROUND}"/>`,
    ...texts,
    '</svg>\n',
  ].join('\n');
}

const terminal = new Terminal({ args: ['sprinkler', '--trace'], columns: 110, rows: 32 });
await terminal.prompt();
terminal.type('\fcloudy=true, rain=true, wet=false, traffic=false.\rccccccccccccc');
await terminal.until(/stop 14[^]*h help$/);
writeFileSync('docs/tracer.svg', svgOf(terminal));
terminal.close();
