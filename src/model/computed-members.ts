import { describeField } from './descriptions';
import { addMember, fail, type Drafts, type EntityDraft } from './entity-draft';
import { both, type Field, type Relation } from './model';
import type { ComputedCollection, ComputedField } from './resource-options';

/** Adds the members of the `computed` option. Every draft must have its relations by now. */
export function addComputedMembers(drafts: Drafts, draft: EntityDraft): void {
  for (const [name, computed] of Object.entries(draft.options?.computed ?? {})) {
    const base = {
      name,
      description: computed.description ?? describeField(draft.resource.name, name),
      write: false,
    };
    addMember(draft, {
      ...base,
      ...('through' in computed ? collection(drafts, draft, name, computed) : field(computed)),
    });
  }
}

type Particulars<Member> = Omit<Member, 'name' | 'description' | 'write'>;

function field({ expression, type, nullable, read }: ComputedField<unknown>): Particulars<Field> {
  return {
    kind: 'field',
    read: read ?? true,
    type: { kind: type },
    nullable: nullable ?? false,
    source: { kind: 'computed', expression },
    hasDefault: true,
  };
}

function collection(
  drafts: Drafts,
  draft: EntityDraft,
  name: string,
  { through }: ComputedCollection,
): Particulars<Relation> {
  const step = (from: EntityDraft | undefined, relation: string): Relation => {
    const member = from?.members.get(relation);
    if (member?.kind === 'relation' && member.read !== false && member.link.kind !== 'through') return member;
    return fail(
      draft,
      `\`through\` names '${relation}', which is not an exposed relation of ${from?.meta.className ?? ''}.`,
      name,
    );
  };
  const first = step(draft, through[0]);
  const second = step(
    [...drafts.values()].find(({ resource }) => resource === first.target),
    through[1],
  );
  if (second.link.kind !== 'direct')
    fail(draft, 'the second relation of `through` cannot be many-to-many.', name);
  return {
    kind: 'relation',
    read: both(first.read, second.read),
    target: second.target,
    many: true,
    nullable: false,
    link: { kind: 'through', first, second },
  };
}
