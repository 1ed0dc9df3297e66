import { ListOpener } from './list-opener';

/** How many bytes of whole documents decide. */
const ENOUGH = 16 * 1024;
const MAX_START = 1024;
/** Up to three lines of a title may stand above the JSON, but no line with a time. */
const TITLE = String.raw`^(?:\xef\xbb\xbf)?\s*(?:(?![^\n]*\d:\d\d)[^\s[{][^\n]{0,200}\n\s*){0,3}`;
const BEGINS_AS_JSON = new RegExp(String.raw`${TITLE}(?:\{\s*"|\[\s*[[\]{])`);
const MAY_BEGIN_AS_JSON = /^\xef?\xbb?\xbf?\s*(?:[[{]\s*)?$/;

const NOTHING = Buffer.alloc(0);

export const beginsAsJson = (head: Buffer): boolean =>
  BEGINS_AS_JSON.test(head.toString('latin1', 0, MAX_START));

/** Holds the start of a text back until it is plain whether most of it is lists. Then it opens them, or stands aside. */
export class ListGate {
  private readonly opener: ListOpener;
  private readonly held: Buffer[] = [];
  private readonly opened: Buffer[] = [];
  private start = NOTHING;

  /** `live`: the text is being written, so its first line must decide. */
  constructor(
    private readonly live: boolean,
    /** Null while undecided. */
    public opens: boolean | null = null,
  ) {
    this.opener = new ListOpener(live);
  }

  /** What to tell the user about a file of this name, if a list in it is not sound. One that `mayGoOn` may lack its end. */
  problem(name: string, mayGoOn = false): string | null {
    const { damage } = this.opener;
    if (!this.opens || !damage || (mayGoOn && damage === 'cut')) return null;
    const flaw = damage === 'cut' ? 'is cut short in' : 'is damaged in';
    return `${name} ${flaw} a list of entries. The whole entries were read, and the rest is kept as lines.`;
  }

  write(chunk: Buffer): Buffer {
    if (this.opens !== null) return this.opens ? this.opener.write(chunk) : chunk;
    this.held.push(chunk);
    if (this.start.length < MAX_START) this.start = Buffer.concat([this.start, chunk.subarray(0, MAX_START)]);
    const isJson = beginsAsJson(this.start);
    if (!isJson) {
      const mayYetBe = !this.live || MAY_BEGIN_AS_JSON.test(this.start.toString('latin1'));
      if (!mayYetBe || this.start.length >= MAX_START) return this.decide(false);
    }
    this.opened.push(this.opener.write(chunk));
    const { opened, kept } = this.opener.sizes;
    return isJson && opened + kept >= (this.live ? 1 : ENOUGH) ? this.decide(opened > kept) : NOTHING;
  }

  end(): Buffer {
    if (this.opens !== null) return this.opens ? this.opener.end() : NOTHING;
    this.opened.push(this.opener.end());
    const { opened, kept } = this.opener.sizes;
    return this.decide(beginsAsJson(this.start) && opened > kept);
  }

  private decide(opens: boolean): Buffer {
    this.opens = opens;
    const [held, opened] = [this.held.splice(0), this.opened.splice(0)];
    return Buffer.concat(opens ? opened : held);
  }
}
