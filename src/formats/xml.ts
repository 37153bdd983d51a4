// Parses XML into elements.
import { onDemand } from '../util/on-demand.js';
import type { Task } from '../util/task.js';
import { Refusal, refuse, type Source, type Span } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import { composed } from '../syntax/read-name.js';
import { Scanner, type Word } from './scanner.js';

/** Tag and attribute names are in lower case, since writers differ. */
export interface Element extends Span {
  readonly tag: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: Element[];
  text: string;
}

const CHUNK = 1 << 16;

/** Comments, with two dashes or with one, the declaration and the document type. CDATA is matched to be spared. */
const REMARKS =
  /<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)|<!-[^]*?(?:->|$)|<\?xml\b[^>]*>|<!DOCTYPE[^[>]*(?:\[[^]*?(?:\]\s*>|$)|>)/gi;

/** Writers get these wrong in many ways, and none holds data, so each is turned to spaces. */
function withoutRemarks(text: string): string {
  return text.replace(REMARKS, (it) =>
    it[2] === '[' || !it.endsWith('>')
      ? it
      : it.replace(/[^\n]+/g, (line) => ' '.repeat(line.length)),
  );
}

/** The root element. No entity that a document declares is expanded, so none is ever fetched. */
export function* parseXml(source: Source): Task<Element> {
  const text = withoutRemarks(source.text);
  const skipped = text.length - text.trimStart().length;
  const parser = new (onDemand<typeof import('saxes')>('saxes').SaxesParser)();
  const here = (): Span => ({ source, offset: Math.min(text.length, skipped + parser.position) });
  const top: Element = {
    source,
    offset: 0,
    tag: '',
    attributes: new Map(),
    children: [],
    text: '',
  };
  const open = [top];
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: /, '').replace(/\.$/, '');
    const note = cause.includes('entity') ? ' (entities that a file declares are never read)' : '';
    refuse(`the XML is malformed: ${cause}${note}`, here());
  });
  parser.on('opentag', ({ name, attributes }) => {
    const offset = text.lastIndexOf('<', here().offset - 1);
    if (open.length > LIMITS.nesting)
      refuse(`elements are nested past the limit of ${LIMITS.nesting}`, here());
    const pairs = Object.entries(attributes).map(
      ([key, value]) => [key.toLowerCase(), value] as const,
    );
    const element = {
      source,
      offset,
      tag: name.toLowerCase(),
      attributes: new Map(pairs),
      children: [],
      text: '',
    };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', (part) => (open[open.length - 1].text += part));
  parser.on('cdata', (part) => (open[open.length - 1].text += part));
  for (let start = skipped; start < text.length; start += CHUNK) {
    parser.write(text.slice(start, start + CHUNK));
    yield start / text.length;
  }
  parser.close();
  return top.children[0] ?? refuse('the XML has no element', here());
}

export function childrenOf(element: Element, ...tags: string[]): Element[] {
  return element.children.filter((child) => tags.includes(child.tag));
}

/** The one child with this tag. */
export function childOf(element: Element, tag: string): Element {
  const [child, again] = childrenOf(element, tag);
  if (!child) refuse(`<${element.tag}> has no <${tag}>`, element);
  return again ? refuse(`<${element.tag}> has more than one <${tag}>`, again) : child;
}

export function wordOf(element: Element, text = element.text): Word {
  return { source: element.source, offset: element.offset, text: composed(text.trim()) };
}

/** Where an element's text starts. */
export function textStart({ source, offset }: Element): Span {
  return { source, offset: source.text.indexOf('>', offset) + 1 };
}

export function numbersOf(element: Element): number[] {
  const { source, text } = element;
  const read = (scanner: Scanner): number[] => {
    const numbers = scanner.numbers();
    return scanner.peek() ? scanner.fail('a number') : numbers;
  };
  try {
    return read(new Scanner({ text }));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // Only an error needs its place in the file, and finding that costs the file's length.
    return read(new Scanner(source, ' '.repeat(textStart(element).offset) + text));
  }
}
