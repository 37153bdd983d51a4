// A file's bytes as text.
import { gunzipSync } from 'node:zlib';
import { refuse, type Source } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';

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
export function decode(file: string, raw: Buffer): Source {
  const bytes = raw[0] === 0x1f && raw[1] === 0x8b ? unzip(file, raw) : raw;
  const text = textOf(bytes)
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n');
  if (text.includes('\0')) refuseFile(file, 'this is not a text file');
  return { file, text };
}

function unzip(file: string, bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes, chunkSize: 1 << 17 });
  } catch (error) {
    if (error instanceof RangeError) refuseSize(file);
    return refuseFile(file, `the gzip data is damaged or cut short (${(error as Error).message})`);
  }
}

function textOf(bytes: Buffer): string {
  const [first, second] = bytes;
  const pairs = bytes.subarray(0, bytes.length & ~1);
  // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return pairs.toString('utf16le');
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) {
    return Buffer.from(pairs).swap16().toString('utf16le');
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return bytes
      .toString('latin1')
      .replace(/[\x80-\x9f]/g, (it) => WINDOWS[it.charCodeAt(0) - 0x80]);
  }
}
