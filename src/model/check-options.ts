import type { EntityMetadata, MikroORM } from '@mikro-orm/core';
import { closest } from 'fastest-levenshtein';
import { fail, holdsForeignKey, isRelation, propertiesOf, type Options } from './entity-draft';
import { activeFilters } from './orm-filters';

const OPTIONS = [
  'access',
  'name',
  'pluralName',
  'description',
  'fields',
  'computed',
  'search',
  'uniformDates',
  'ormFilters',
];
const OPERATIONS = ['read', 'write', 'create', 'update', 'delete'];
const FIELD_OPTIONS = ['read', 'write', 'default', 'defaultLink', 'description', 'asStored'];
const COMPUTED_FIELD_OPTIONS = ['expression', 'type', 'nullable', 'description', 'read'];
const COMPUTED_TYPES = [
  'string',
  'uuid',
  'boolean',
  'int',
  'bigint',
  'decimal',
  'float',
  'date',
  'datetime',
  'time',
];

/** Refuses what the compiler would have, since a misspelt restriction in JavaScript would restrict nothing. */
export function checkOptions(orm: MikroORM, meta: EntityMetadata, options: Options): void {
  const checkNames = (where: string, given: readonly string[], known: readonly string[]): void => {
    const unknown = given.find((name) => !known.includes(name));
    if (unknown === undefined) return;
    const hint = known.length > 0 ? ` Did you mean '${closest(unknown, known)}'?` : '';
    fail({ meta }, `unknown name '${unknown}' in \`${where}\`.${hint}`);
  };
  const checkRule = (where: string, rule: unknown): void => {
    if (rule === undefined || typeof rule === 'boolean' || isPlainFunction(rule)) return;
    fail({ meta }, `\`${where}\` must be true, false or a function of the caller that is not async.`);
  };

  if ((options as Partial<Options> | undefined)?.access?.read === undefined) {
    fail({ meta }, 'say who may read it, as in `access: { read: true }`.');
  }
  checkNames('options', Object.keys(options), OPTIONS);
  checkNames('access', Object.keys(options.access), OPERATIONS);
  for (const [operation, rule] of Object.entries(options.access)) checkRule(`access.${operation}`, rule);

  const properties = propertiesOf(meta).map(({ name }) => name);
  checkNames('fields', Object.keys(options.fields ?? {}), properties);
  checkNames('search', options.search ?? [], [...properties, ...Object.keys(options.computed ?? {})]);
  for (const [name, field = {}] of Object.entries(options.fields ?? {})) {
    if (typeof field !== 'object')
      fail({ meta }, `\`fields.${name}\` must be an object, such as \`{ read: false }\`.`);
    checkNames(`fields.${name}`, Object.keys(field), FIELD_OPTIONS);
    checkRule(`fields.${name}.read`, field.read);
    checkRule(`fields.${name}.write`, field.write);
    if (field.default !== undefined && typeof field.default !== 'function') {
      fail({ meta }, `\`fields.${name}.default\` must be a function of the caller.`);
    }
    const isLink = propertiesOf(meta).some((property) => property.name === name && isRelation(property));
    if (field.defaultLink !== undefined && !(isLink && typeof field.defaultLink === 'function')) {
      fail({ meta }, `\`fields.${name}.defaultLink\` must be a function, and is only for a relation.`);
    }
    if (
      field.default &&
      propertiesOf(meta).some((each) => each.name === name && isRelation(each) && !holdsForeignKey(each))
    ) {
      fail({ meta }, `\`fields.${name}\` has no foreign key for a \`default\` to fill. Use \`defaultLink\`.`);
    }
  }
  for (const [name, computed] of Object.entries(options.computed ?? {})) {
    if ('through' in computed) {
      checkNames(`computed.${name}`, Object.keys(computed), ['through', 'description']);
      continue;
    }
    checkNames(`computed.${name}`, Object.keys(computed), COMPUTED_FIELD_OPTIONS);
    if (typeof computed.expression !== 'string' || typeof computed.type !== 'string') {
      fail({ meta }, `\`computed.${name}\` needs an \`expression\` and a \`type\`.`);
    }
    checkNames(`computed.${name}.type`, [computed.type], COMPUTED_TYPES);
    checkRule(`computed.${name}.read`, computed.read);
  }
  const filters = Object.values(orm.getMetadata().getAll()).flatMap((each) => activeFilters(orm, each));
  checkNames(
    'ormFilters',
    Object.keys(options.ormFilters ?? {}),
    filters.map(({ name }) => name),
  );
  for (const [name, setting] of Object.entries(options.ormFilters ?? {})) {
    if (setting !== false && !isPlainFunction(setting)) {
      fail({ meta }, `\`ormFilters.${name}\` must be false or a function of the caller that is not async.`);
    }
  }
}

function isPlainFunction(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object Function]';
}
