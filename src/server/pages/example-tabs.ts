import { getNamedType, isObjectType, type GraphQLSchema } from 'graphql';
import {
  fieldsOf,
  relationsOf,
  type Field,
  type Model,
  type Relation,
  type Resource,
} from '../../model/model';
import type { PlaygroundTab } from '../options';

const MAX_TABS = 3;
const FIELDS_SHOWN = 5;

function plainFields(resource: Resource): Field[] {
  return fieldsOf(resource).filter(
    ({ read, type }) => read === true && !['binary', 'json'].includes(type.kind),
  );
}

function openRelations(resource: Resource): Relation[] {
  return relationsOf(resource).filter(
    ({ read, target }) => read === true && target.rules.read === true && plainFields(target).length > 0,
  );
}

function names(resource: Resource, count: number): string[] {
  return plainFields(resource)
    .filter((field) => field !== resource.version)
    .slice(0, count)
    .map(({ name }) => name);
}

function relationLine({ name, many, target }: Relation): string {
  const fields = names(target, 2).join(' ');
  return many ? `${name}(top: 2) { items { ${fields} } }` : `${name} { ${fields} }`;
}

/** The root field whose items are the resource's rows. */
function collectionName(schema: GraphQLSchema, resource: Resource): string | undefined {
  return Object.values(schema.getQueryType()?.getFields() ?? {}).find(({ type, args }) => {
    const page = getNamedType(type);
    const items = isObjectType(page) ? getNamedType(page.getFields().items?.type) : undefined;
    return items?.name === resource.name && args.some(({ name }) => name === 'after');
  })?.name;
}

function tabFor(resource: Resource, field: string): PlaygroundTab {
  const relations = openRelations(resource);
  const shown = [relations.find(({ many }) => !many), relations.find(({ many }) => many)];
  const lines = [
    ...names(resource, FIELDS_SHOWN),
    ...shown.flatMap((each) => (each ? relationLine(each) : [])),
  ];
  const key = plainFields(resource).find(
    (each) => resource.key.includes(each) && !['and', 'or', 'not', 'odata'].includes(each.name),
  );
  const narrowing = key
    ? `filter: { ${key.name}: { isNull: false } }\n    orderBy: [{ ${key.name}: DESC }]\n    `
    : '';
  return {
    query: `# Ctrl-Enter runs this. Ctrl-Space suggests what you can type.
# Collections take filter, search, orderBy, top, skip, after.
query ${resource.pluralName} {
  ${field}(
    ${narrowing}top: 5
  ) {
    totalCount
    hasNextPage
    items {
      ${lines.join('\n      ')}
    }
  }
}
`,
  };
}

/** Queries that run on any model: its best-connected resources, those that anyone may read if there are any. */
export function exampleTabs(model: Model, schema: GraphQLSchema): PlaygroundTab[] {
  const usable = model.resources.filter((each) => each.rules.read !== false && plainFields(each).length > 0);
  const open = usable.filter(({ rules }) => rules.read === true);
  return (open.length > 0 ? open : usable)
    .toSorted((a, b) => openRelations(b).length - openRelations(a).length)
    .slice(0, MAX_TABS)
    .flatMap((resource) => {
      const field = collectionName(schema, resource);
      return field === undefined ? [] : tabFor(resource, field);
    });
}
