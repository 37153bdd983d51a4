// The build compiles grammar.ne into the module that this file describes.
import type { CompiledRules } from 'nearley';

declare const grammar: CompiledRules;
export default grammar;
