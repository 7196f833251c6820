import { type DocumentNode, type FieldNode, Kind, type SelectionSetNode } from 'graphql/language';
import { valueFromASTUntyped } from 'graphql/utilities/valueFromASTUntyped';
import { type Input, literal, odataFilter, odataOrder } from './odata-filter';

interface Request {
  readonly document: DocumentNode;
  readonly variables: Input;
}

interface CollectionArguments {
  readonly filter?: Input;
  readonly search?: string;
  readonly orderBy?: readonly Input[];
  readonly top?: number;
  readonly skip?: number;
}

function argumentsOf({ arguments: given = [] }: Pick<FieldNode, 'arguments'>, request: Request): Input {
  return Object.fromEntries(
    given.map(({ name, value }) => [name.value, valueFromASTUntyped(value, request.variables)]),
  );
}

/** The selected fields, with fragments spread and `@include` applied. */
function fieldsOf(set: SelectionSetNode | undefined, request: Request): FieldNode[] {
  return (set?.selections ?? []).flatMap((selection) => {
    const include = selection.directives?.find(({ name }) => name.value === 'include');
    if (include && !argumentsOf(include, request).if) return [];
    if (selection.kind === Kind.FIELD) return [selection];
    if (selection.kind === Kind.INLINE_FRAGMENT) return fieldsOf(selection.selectionSet, request);
    const fragment = request.document.definitions
      .filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION)
      .find(({ name }) => name.value === selection.name.value);
    return fieldsOf(fragment?.selectionSet, request);
  });
}

function named(fields: readonly FieldNode[], wanted: string): FieldNode | undefined {
  return fields.find(({ name }) => name.value === wanted);
}

/** The query options that ask for what a field's arguments and selection do. */
function optionsOf(field: FieldNode, request: Request): string[] {
  const { filter = {}, search, orderBy = [], top, skip }: CollectionArguments = argumentsOf(field, request);
  const selected = fieldsOf(field.selectionSet, request);
  const items = named(selected, 'items');
  const isCounted = named(selected, 'totalCount') !== undefined;
  const members = items || isCounted ? fieldsOf(items?.selectionSet, request) : selected;
  const expanded = members.filter(({ selectionSet }) => selectionSet);
  const options = {
    $filter: odataFilter(filter),
    $search: search && literal(search),
    $orderby: orderBy.map((key) => odataOrder(key)).join(','),
    $top: isCounted && !items ? '0' : top?.toString(),
    $skip: skip ? String(skip) : '',
    $count: isCounted ? 'true' : '',
    $select: members.flatMap((member) => (expanded.includes(member) ? [] : [member.name.value])).join(','),
    $expand: expanded.map((each) => `${each.name.value}(${optionsOf(each, request).join(';')})`).join(','),
  };
  return Object.entries(options).flatMap(([name, value]) => (value ? [`${name}=${value}`] : []));
}

/** Escapes only what would end or change an option, so that the rest stays readable. */
function escape(option: string): string {
  return option.replace(/[%&#+?]|[^\S ]/g, encodeURIComponent);
}

/** The OData URL, below the service's root, that reads the same rows as a query with one root field. */
export function odataTwin(document: DocumentNode, variables: unknown): string {
  const request = { document, variables: variables as Input };
  const operation = document.definitions.find((definition) => definition.kind === Kind.OPERATION_DEFINITION);
  const [root] = fieldsOf(operation?.selectionSet, request);
  if (!root) throw new Error('The document has no query.');
  const { value: name } = root.name;
  const isEntitySet = named(fieldsOf(root.selectionSet, request), 'items') !== undefined;
  const path = isEntitySet ? name.charAt(0).toUpperCase() + name.slice(1) : `${name}()`;
  return `${path}?${optionsOf(root, request).map(escape).join('&')}`;
}
