// Templates as a tree of steps, so that a line is read once however many templates begin as it does.
import * as L from './assembly/layout';
import type { FlatStep } from './flat-steps';
import type { TemplateHost } from './template-host';
import { StepWriter } from './step-writer';
import type { StepBody } from './step-writer';

export interface Node {
  address: number;
  /** The UTF-8 of its fixed text, as Latin-1. Children whose texts begin alike have the same text. */
  text: string;
  /** Null for fixed text alone. */
  body: StepBody | null;
  children: Node[];
}

/** Where each step of a template lies. */
export type Addresses = Map<FlatStep, number>;

/** A well-spread number, so that no two sets of pairs have the same sum. */
function codeOf({ address }: Node): bigint {
  const mixed = BigInt.asUintN(64, BigInt(address) * 0x9e3779b97f4a7c15n);
  return BigInt.asUintN(64, (mixed ^ (mixed >> 29n)) * 0xbf58476d1ce4e5b9n);
}

export class StepTree {
  private readonly root: Node;
  private readonly writer: StepWriter;
  private readonly afterPairs = new Map<bigint, Node>();

  constructor(private readonly kernel: TemplateHost) {
    this.writer = new StepWriter(kernel);
    this.root = this.create('', null);
  }

  get firstStep(): number {
    return this.root.children[0]?.address ?? 0;
  }

  /** Gives the node of the last step. Templates that differ in `tag` have a last step each. */
  add(steps: FlatStep[], tag: string, addresses: Addresses, pairs?: Node): Node {
    let node = pairs ?? this.root;
    for (const step of steps) {
      const body = this.writer.bodyOf(
        step,
        step.since ? (addresses.get(step.since) ?? 0) : 0,
        Boolean(pairs),
      );
      node = this.child(
        node,
        Buffer.from(step.before).toString('latin1'),
        step.kind === 'end' ? body + tag : body,
      );
      addresses.set(step, node.address);
      if (step.pairs) node = this.addPairs(node, step.pairs, addresses);
    }
    return node;
  }

  private addPairs(start: Node, pairs: FlatStep[][], addresses: Addresses): Node {
    const { call, memory, templates } = this.kernel;
    let sum = 0n;
    for (const node of [start, ...pairs.map((pair) => this.add(pair, '', addresses, start))]) {
      memory.writeBigUInt64LE(codeOf(node), node.address + L.STEP_CODE);
      sum = BigInt.asUintN(64, sum + codeOf(node));
    }
    let after = this.afterPairs.get(sum);
    if (!after) {
      this.afterPairs.set(sum, (after = this.create('', null)));
      call.setStepAfterPairs(sum, after.address);
      templates.pairSets++;
    }
    return after;
  }

  private child(parent: Node, text: string, body: StepBody): Node {
    const alike = parent.children.filter((child) => child.text[0] === text[0]);
    const known = alike.find((child) => child.text === text && child.body === body);
    if (known) return known;
    const [first] = alike;
    if (!first || (first.text === text && first.body !== null))
      return this.adopt(parent, this.create(text, body));
    let length = 0;
    while (length < text.length && text[length] === first.text[length]) length++;
    const isFork = first.body === null && length === first.text.length;
    return this.child(isFork ? first : this.split(parent, alike, length), text.slice(length), body);
  }

  /** Moves the first `length` bytes of some children's text into a step of its own. */
  private split(parent: Node, children: Node[], length: number): Node {
    const { memory } = this.kernel;
    const fork = this.create(children[0].text.slice(0, length), null);
    parent.children = parent.children.flatMap((child) =>
      child === children[0] ? fork : children.includes(child) ? [] : child,
    );
    for (const child of children) {
      child.text = child.text.slice(length);
      memory.writeUInt32LE(
        memory.readUInt32LE(child.address + L.STEP_TEXT) + length,
        child.address + L.STEP_TEXT,
      );
      memory.writeUInt32LE(child.text.length, child.address + L.STEP_TEXT_LENGTH);
    }
    fork.children = children;
    this.link(fork);
    this.link(parent);
    return fork;
  }

  /** Fixed text refuses a line soonest, so steps that have some are tried first. */
  private adopt(parent: Node, child: Node): Node {
    const bare = child.text === '' ? -1 : parent.children.findIndex(({ text }) => text === '');
    parent.children.splice(bare < 0 ? parent.children.length : bare, 0, child);
    this.link(parent);
    return child;
  }

  private link({ address, children }: Node): void {
    const { memory } = this.kernel;
    memory.writeUInt32LE(children[0].address, address + L.STEP_NEXT);
    children.forEach(({ address, text }, at) => {
      const other = children[at + 1]?.address ?? 0;
      memory.writeUInt32LE(other, address + L.STEP_OTHER);
      if (memory[address + L.STEP_SCAN] !== L.SCAN_BARE && memory[address + L.STEP_SCAN] !== L.SCAN_WORD)
        return;
      const isPlain = !memory[address + L.STEP_ROLE] && !memory.readUInt32LE(address + L.STEP_REFUSE);
      const isWord = isPlain && !other && text === ' ' && memory[address + L.STEP_STOP] === 32;
      memory[address + L.STEP_SCAN] = isWord ? L.SCAN_WORD : L.SCAN_BARE;
    });
  }

  private create(text: string, body: StepBody | null): Node {
    const { memory, templates } = this.kernel;
    const address = templates.allocate(L.STEP_SIZE + text.length);
    if (body === null) memory[address + L.STEP_SCAN] = L.SCAN_TEXT;
    else memory.write(body, address, L.STEP_SIZE, 'latin1');
    memory.writeUInt32LE(address + L.STEP_SIZE, address + L.STEP_TEXT);
    memory.writeUInt32LE(
      memory.write(text, address + L.STEP_SIZE, text.length, 'latin1'),
      address + L.STEP_TEXT_LENGTH,
    );
    return { address, text, body, children: [] };
  }
}
