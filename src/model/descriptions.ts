import { inWords } from './names';

// The sentences for parts of a model that have neither a description nor a comment.

export function describeResource(name: string): string {
  return `One ${inWords(name)}.`;
}

export function describeField(owner: string, name: string): string {
  const words = inWords(name);
  return /^is /.test(words)
    ? `Whether this ${inWords(owner)} ${words}.`
    : `The ${words} of this ${inWords(owner)}.`;
}

export function describeForeignKey(owner: string, relation: string): string {
  return `The key of this ${inWords(owner)}'s ${inWords(relation)}.`;
}
