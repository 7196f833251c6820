import type { Field, Link, Member, Relation, Resource } from './model';

/** A relation whose foreign key is at one of its two ends. */
export type DirectRelation = Relation & { readonly link: Extract<Link, { kind: 'direct' }> };

export function columnOf({ source, destination, name }: Field): string {
  return source.kind === 'column' ? source.name : (destination?.column ?? name);
}

/** Remembers what `find` gives for each resource, which must be complete by then. */
export function perResource<T extends object>(find: (resource: Resource) => T): (resource: Resource) => T {
  const known = new WeakMap<Resource, T>();
  return (resource) => {
    let found = known.get(resource);
    if (!found) known.set(resource, (found = find(resource)));
    return found;
  };
}

/** A resource's members, hidden ones too. */
export const allMembersOf = perResource(({ members, hiddenMembers }): readonly Member[] => [
  ...members.values(),
  ...hiddenMembers.values(),
]);

/** Whether the member is a relation whose foreign key is on its own side. */
export function ownsForeignKey(member: Member): member is DirectRelation {
  return member.kind === 'relation' && member.link.kind === 'direct' && member.link.owning;
}

/** The relations, hidden ones too, whose foreign keys are in the resource's table. */
export const foreignKeysOf = perResource((resource): readonly DirectRelation[] =>
  allMembersOf(resource).filter(ownsForeignKey),
);
