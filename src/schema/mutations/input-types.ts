import {
  GraphQLInputObjectType,
  type GraphQLInputFieldConfig,
  type GraphQLInputFieldConfigMap,
} from 'graphql';
import { foreignKeysOf } from '../../model/foreign-keys';
import type { Embedded, Field, Member, Relation, Resource } from '../../model/model';
import { inWords } from '../../model/names';
import { belongsToTarget } from '../../write/parse-input';
import { keyArguments } from '../collection-arguments';
import { listOf, nonNull, type TypeRegistry } from '../type-registry';

export type InputKind = 'create' | 'update';

const PART_BY_KIND = { create: 'CreateInput', update: 'UpdateInput' } as const;

/** Whether some caller may do this to some row. */
export function offers({ entity, key, rules }: Resource, operation: InputKind | 'delete'): boolean {
  return entity !== undefined && key.length > 0 && rules[operation] !== false;
}

function isWritableValue(member: Member): member is Field | Embedded {
  if (member.write === false || member.kind === 'relation') return false;
  return member.kind === 'field' || [...member.shape.members.values()].some(isWritableValue);
}

function isRequired(member: Field | Embedded): boolean {
  // A caller whom a rule keeps from writing it could otherwise create nothing, even where a hook fills it.
  if (member.nullable || member.write !== true) return false;
  if (member.kind === 'field') return !member.hasDefault;
  return [...member.shape.members.values()].filter(isWritableValue).some(isRequired);
}

function inputType(
  types: TypeRegistry,
  owner: { readonly name: string },
  part: string,
  description: string,
  fields: () => GraphQLInputFieldConfigMap,
): GraphQLInputObjectType {
  return types.once(
    owner,
    owner.name,
    part,
    (name) => new GraphQLInputObjectType({ name, description, fields }),
  );
}

function valueField(
  types: TypeRegistry,
  member: Field | Embedded,
  kind: InputKind,
  isOptional = false,
): GraphQLInputFieldConfig {
  const type = member.kind === 'field' ? types.scalar(member.type) : embeddedType(types, member, kind);
  const required = kind === 'create' && !isOptional && isRequired(member);
  return { type: required ? nonNull(type) : type, description: member.description };
}

function embeddedType(types: TypeRegistry, { shape }: Embedded, kind: InputKind): GraphQLInputObjectType {
  const description =
    kind === 'create'
      ? `The fields of an embedded ${shape.name}.`
      : `Changes to an embedded ${shape.name}. An absent field is kept.`;
  return inputType(types, shape, PART_BY_KIND[kind], description, () =>
    Object.fromEntries(
      [...shape.members.values()]
        .filter(isWritableValue)
        .map((member) => [member.name, valueField(types, member, kind)]),
    ),
  );
}

function linksType(types: TypeRegistry, target: Resource): GraphQLInputObjectType {
  const things = inWords(target.pluralName);
  return inputType(
    types,
    target,
    'LinksInput',
    `Changes to a list of ${things}. Those that it does not name stay linked.`,
    () => {
      const keys = listOf(
        inputType(types, target, 'KeyInput', `Identifies one ${inWords(target.name)}.`, () =>
          keyArguments(types, target),
        ),
      );
      const create = writeInputType(types, target, 'create');
      return {
        ...(create && {
          create: {
            type: listOf(create),
            description: `New ${things} to link. Leave out their link to this row.`,
          },
        }),
        connect: { type: keys, description: `Existing ${things} to link.` },
        disconnect: { type: keys, description: `Linked ${things} to unlink. They are not deleted.` },
      };
    },
  );
}

function isWritableList(resource: Resource, member: Member): member is Relation {
  if (member.kind !== 'relation' || !member.many || member.write === false) return false;
  if (member.link.kind === 'through' || member.target.key.length === 0) return false;
  return (
    !belongsToTarget(resource, member) || offers(member.target, 'create') || offers(member.target, 'update')
  );
}

function relationField(
  types: TypeRegistry,
  resource: Resource,
  relation: Relation,
): GraphQLInputFieldConfig | undefined {
  const { target, description, link } = relation;
  if (relation.many)
    return isWritableList(resource, relation) ? { type: linksType(types, target), description } : undefined;
  const type = relation.write === false ? undefined : writeInputType(types, target, 'create');
  const foreignKey =
    link.kind === 'direct' && link.owning ? link.from.map(({ name }) => `\`${name}\``).join(' and ') : '';
  const usage = `Creates a new ${inWords(target.name)} and links it.${foreignKey && ` For one that exists, give ${foreignKey} instead.`}`;
  return type && { type, description: `${description}\n\n${usage}` };
}

/** A key cannot be changed, nor can a relation that is all key. */
function membersFor(resource: Resource, kind: InputKind): Member[] {
  const { key, members } = resource;
  const keyRelations = foreignKeysOf(resource).filter(({ link }) =>
    link.from.every((field) => key.includes(field)),
  );
  const fixed: Member[] = kind === 'update' ? [...key, ...keyRelations] : [];
  return [...members.values()].filter((member) => !fixed.includes(member));
}

/** `EmployeeCreateInput` or `EmployeeUpdateInput`; undefined if the operation is not offered or has nothing to set. */
export function writeInputType(
  types: TypeRegistry,
  resource: Resource,
  kind: InputKind,
): GraphQLInputObjectType | undefined {
  if (!offers(resource, kind)) return undefined;
  const members = membersFor(resource, kind);
  if (!members.some((member) => isWritableValue(member) || isWritableList(resource, member)))
    return undefined;
  // A nested row, or the row that this one is nested in, can stand for a foreign key.
  const foreignKeys = new Set<Member>(foreignKeysOf(resource).flatMap(({ link }) => link.from));
  const fieldOf = (member: Member): GraphQLInputFieldConfig | undefined => {
    if (member.kind === 'relation') return relationField(types, resource, member);
    return isWritableValue(member) ? valueField(types, member, kind, foreignKeys.has(member)) : undefined;
  };
  const thing = inWords(resource.name);
  const description =
    kind === 'create'
      ? `The values of a new ${thing}.`
      : `Changes to one ${thing}. An absent field is kept, and null clears it.`;
  return inputType(types, resource, PART_BY_KIND[kind], description, () =>
    Object.fromEntries(
      members.flatMap((member) => {
        const field = fieldOf(member);
        return field ? [[member.name, field]] : [];
      }),
    ),
  );
}
