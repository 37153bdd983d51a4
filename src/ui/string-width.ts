// Stands in for the package string-width in the command's bundle. Ink then measures text as we do, and starts sooner.
import { stripVTControlCharacters } from 'node:util';
import { widthOf } from '../text/width.js';

export default function stringWidth(text: string): number {
  return widthOf(text.includes('\x1b') ? stripVTControlCharacters(text) : text);
}
