// The languages by name. Any but probLO is loaded only for a program that is written in it.
import type { LanguageName } from '../program/dialect.js';
import type { Language } from '../query/context.js';
import { PLO } from './plo.js';

const LANGUAGES: Readonly<Record<LanguageName, () => Promise<Language>>> = {
  plo: () => Promise.resolve(PLO),
  prolog: async () => (await import('./prolog.js')).PROLOG,
  prism: async () => (await import('./prism.js')).PRISM,
  problog: async () => (await import('./problog.js')).PROBLOG,
};

export const language = (name: LanguageName): Promise<Language> => LANGUAGES[name]();
