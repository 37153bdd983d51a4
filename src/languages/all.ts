// The languages by name. Any but probLO is loaded only for a program that is written in it.
import type { LanguageName } from '../program/dialect.js';
import type { Language } from '../query/context.js';
import { PLO } from './plo.js';

export async function language(name: LanguageName): Promise<Language> {
  return name === 'plo' ? PLO : (await import('./problog.js')).PROBLOG;
}
