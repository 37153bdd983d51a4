import { diagnostic, type Diagnostic, type Span } from '../syntax/diagnostic.js';
import { counted } from '../text/words.js';

/** What a reader had to guess. Each kind of guess draws one warning, at its first place. */
export class Guesses {
  private readonly kinds = new Map<string, { message: string; at: Span; count: number }>();

  add(kind: string, at: Span, message: () => string): void {
    const known = this.kinds.get(kind);
    if (known) known.count++;
    else this.kinds.set(kind, { message: message(), at, count: 1 });
  }

  /** A kind is a noun, by which the other cases are counted. */
  warnings(): Diagnostic[] {
    return [...this.kinds].map(([kind, { message, at, count }]) =>
      diagnostic(
        'warning',
        count > 1
          ? `${message}, like ${counted(count - 1, `other ${kind.split(':')[0]}`)}`
          : message,
        at,
      ),
    );
  }
}
