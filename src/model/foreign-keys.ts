import type { Field, Link, Member, Relation, Resource } from './model';

/** A relation whose foreign key is at one of its two ends. */
export type DirectRelation = Relation & { readonly link: Extract<Link, { kind: 'direct' }> };

export function columnOf({ source, name }: Field): string {
  return source.kind === 'column' ? source.name : name;
}

/** A resource's members, hidden ones too. */
export function allMembersOf({ members, hiddenMembers }: Resource): Member[] {
  return [...members.values(), ...hiddenMembers.values()];
}

/** Whether the member is a relation whose foreign key is on its own side. */
export function ownsForeignKey(member: Member): member is DirectRelation {
  return member.kind === 'relation' && member.link.kind === 'direct' && member.link.owning;
}

/** The relations, hidden ones too, whose foreign keys are in the resource's table. */
export function foreignKeysOf(resource: Resource): DirectRelation[] {
  return allMembersOf(resource).filter(ownsForeignKey);
}
