import {
  GraphQLEnumType,
  GraphQLInputObjectType,
  type GraphQLInputFieldConfig,
  type GraphQLInputFieldConfigMap,
} from 'graphql';
import { foreignKeysOf } from '../../model/foreign-keys';
import {
  inputMembersOf,
  type Embedded,
  type Field,
  type Member,
  type Operation,
  type Relation,
  type Resource,
} from '../../model/model';
import { firstFree, inWords } from '../../model/names';
import { isCountable } from '../../write/parse/parse-increments';
import { belongsToTarget } from '../../write/parse/parse-links';
import { offeredUniqueKeys, uniqueKeyName } from '../../write/parse/parse-upsert';
import { keyArguments } from '../collection-arguments';
import { listOf, nonNull, type TypeRegistry } from '../type-registry';

export type InputKind = 'create' | 'update';

const PART_BY_KIND = { create: 'CreateInput', update: 'UpdateInput' } as const;

/** Whether some caller may do this to some row. */
export function offers({ writing, key, rules }: Resource, operation: Operation): boolean {
  return writing !== undefined && (key.length > 0 || writing.isBlind === true) && rules[operation] !== false;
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

/** The argument that holds a write to a version, if the resource has one. */
export function versionArgument(
  types: TypeRegistry,
  { version }: Resource,
  name: string,
): GraphQLInputFieldConfigMap {
  if (!version) return {};
  const description = `Fails with VERSION_MISMATCH unless the row still has this \`${version.name}\`.`;
  return { [name]: { type: types.scalar(version.type), description } };
}

/** `NoteIncrementInput`; undefined if the resource has no number to add to. */
export function incrementType(types: TypeRegistry, resource: Resource): GraphQLInputObjectType | undefined {
  const numbers = membersFor(resource, 'update').filter(
    (member) => member.write !== false && isCountable(resource, member),
  );
  if (numbers.length === 0) return undefined;
  const description = `Amounts to add to the numbers of one ${inWords(resource.name)}. They may be negative. Null stays null.`;
  return inputType(types, resource, 'IncrementInput', description, () =>
    Object.fromEntries(numbers.map((field) => [field.name, valueField(types, field as Field, 'update')])),
  );
}

/** `NoteUniqueKey`; undefined if the resource has no unique key that an input can give. */
export function uniqueKeyType(types: TypeRegistry, resource: Resource): GraphQLEnumType | undefined {
  const values = offeredUniqueKeys(resource).map((fields) => {
    const value = uniqueKeyName(fields);
    const name = firstFree([value], (candidate) => ['true', 'false', 'null'].includes(candidate));
    return [
      name,
      { value, description: `By ${fields.map((field) => `\`${field.name}\``).join(' and ')}.` },
    ] as const;
  });
  if (values.length === 0) return undefined;
  const description = `The fields whose values no two ${inWords(resource.pluralName)} share.`;
  return types.once(
    resource,
    resource.name,
    'UniqueKey',
    (name) => new GraphQLEnumType({ name, description, values: Object.fromEntries(values) }),
  );
}

function nestedUpdateType(
  types: TypeRegistry,
  target: Resource,
  key: GraphQLInputObjectType,
): GraphQLInputObjectType | undefined {
  const input = writeInputType(types, target, 'update');
  if (!input) return undefined;
  return inputType(
    types,
    target,
    'NestedUpdateInput',
    `Changes to one linked ${inWords(target.name)}.`,
    () => ({
      key: { type: nonNull(key), description: 'Which one.' },
      input: { type: nonNull(input), description: 'What to change.' },
      ...versionArgument(types, target, 'ifVersion'),
    }),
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
      const key = inputType(types, target, 'KeyInput', `Identifies one ${inWords(target.name)}.`, () =>
        keyArguments(types, target),
      );
      const keys = listOf(key);
      const isSeen = target.rules.read !== false;
      const update = isSeen ? nestedUpdateType(types, target, key) : undefined;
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
        ...(update && { update: { type: listOf(update), description: `Changes to linked ${things}.` } }),
        ...(isSeen &&
          offers(target, 'delete') && { delete: { type: keys, description: `Linked ${things} to delete.` } }),
      };
    },
  );
}

function isWritableList(resource: Resource, member: Member): member is Relation {
  if (member.kind !== 'relation' || !member.many || member.write === false) return false;
  if (member.link.kind === 'through' || member.target.key.length === 0) return false;
  const operations = ['create', 'update', 'delete'] as const;
  return (
    !belongsToTarget(resource, member) || operations.some((operation) => offers(member.target, operation))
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
  const { key } = resource;
  const keyRelations = foreignKeysOf(resource).filter(({ link }) =>
    link.from.every((field) => key.includes(field)),
  );
  const fixed: Member[] = kind === 'update' ? [...key, ...keyRelations] : [];
  return [...inputMembersOf(resource).values()].filter(
    (member) => !fixed.includes(member) && (member.onlyIn ?? kind) === kind,
  );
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
