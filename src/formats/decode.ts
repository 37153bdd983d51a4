// A file's bytes as text.
import { isAscii } from 'node:buffer';
import { onDemand } from '../util/on-demand.js';
import { refuse, type Source } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import { unreadFormat } from './unread.js';

/** Windows-1252 where it differs from Latin-1, from 0x80 on. It has the curly quotes. */
const WINDOWS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function refuseSize(file: string): never {
  return refuseFile(
    file,
    `the file is past the limit of ${LIMITS.fileBytes / 2 ** 20} MB, unzipped`,
  );
}

function refuseFile(file: string, message: string): never {
  return refuse(message, { source: { file, text: '' }, offset: 0 });
}

/** A file's text, however it was zipped and encoded, with every line ending as `\n`. */
export function decode(file: string, raw: Buffer, encoding?: string): Source {
  const bytes = raw[0] === 0x1f && raw[1] === 0x8b ? unzip(file, raw) : raw;
  const found = textOf(file, bytes, encoding);
  const text = normalised(found.text);
  if (text.includes('\0')) refuseFile(file, unreadFormat(file, '') ?? 'this is not a text file');
  return { ...found, file, text };
}

/** Without a byte-order mark, and with every line ending as `\n`. */
export function normalised(text: string): string {
  const bare = text.replace(/^\ufeff/, '');
  return bare.includes('\r') ? bare.replace(/\r\n?/g, '\n') : bare;
}

/** The standard name of an encoding; null if there is no such encoding. */
export function encodingNamed(label: string): string | null {
  try {
    // Java's and Python's names for code pages.
    return new TextDecoder(
      label
        .replace(/^(cp|ms)936$/i, 'gbk')
        .replace(/^cp932$/i, 'shift_jis')
        .replace(/^(latin|utf)[-_](1|8)$/i, '$1$2'),
    ).encoding;
  } catch {
    return null;
  }
}

export function fromWindows(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (it) => WINDOWS[it.charCodeAt(0) - 0x80]);
}

/** Without a byte-order mark, UTF-16 shows in the zero half of its first character. */
export function utf16In([first, second]: Buffer): 'utf-16le' | 'utf-16be' | null {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? 'utf-16be' : null;
}

/** Null if the bytes are not in that encoding. */
function readAs(encoding: string, bytes: Buffer): string | null {
  // Node's own decoder takes Windows-1252 for Latin-1.
  if (encoding === 'windows-1252') return fromWindows(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return null;
  }
}

function unzip(file: string, bytes: Buffer): Buffer {
  const { gunzipSync } = onDemand<typeof import('node:zlib')>('node:zlib');
  try {
    // The last four bytes give the size, so one piece usually holds it all.
    const size = bytes.length > 4 ? bytes.readUInt32LE(bytes.length - 4) : 0;
    const chunkSize = Math.min(size + 1024, 1 << 24);
    return gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes, chunkSize });
  } catch (error) {
    if (error instanceof RangeError) refuseSize(file);
    return refuseFile(file, `the gzip data is damaged or cut short (${(error as Error).message})`);
  }
}

function textOf(file: string, bytes: Buffer, given?: string): Source {
  const [first, second] = bytes;
  const pairs = bytes.subarray(0, bytes.length & ~1);
  const wide = utf16In(bytes);
  if (wide)
    return {
      text: (wide === 'utf-16le' ? pairs : Buffer.from(pairs).swap16()).toString('utf16le'),
    };
  const label = /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)/i.exec(
    bytes.toString('latin1', 0, 200),
  )?.[1];
  const marked = first === 0xef && second === 0xbb;
  const declared = label && encodingNamed(label);
  // Many writers declare Latin-1 or UTF-16 whatever they write, so only other names beat good UTF-8.
  const trusted = declared && !/^(utf-|windows-1252)/.test(declared) ? declared : undefined;
  const wanted = marked ? undefined : (given ?? trusted);
  if (wanted)
    return {
      text:
        readAs(wanted, bytes) ??
        refuseFile(file, `the file is not in the encoding ${wanted}; --encoding names another`),
    };
  const text = isAscii(bytes) ? bytes.toString('latin1') : readAs('utf-8', bytes);
  if (text !== null) return { text };
  return { text: readAs('windows-1252', bytes)!, guessed: declared !== 'windows-1252' };
}
