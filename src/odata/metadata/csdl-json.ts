import { NAMESPACE, qualified } from '../edm';
import type { Element } from './element';

type Json = Record<string, unknown>;

const KINDS = [
  'EntityType',
  'ComplexType',
  'EnumType',
  'NavigationProperty',
  'Action',
  'Function',
  'EntityContainer',
];
const COLLECTION = /^Collection\((.*)\)$/;

function childrenOf({ content }: Element): readonly Element[] {
  return typeof content === 'string' ? [] : content;
}

function constantOf(kind: string, text: string): unknown {
  if (kind === 'Bool') return text === 'true';
  return kind === 'EnumMember' ? text.slice(text.indexOf('/') + 1) : text;
}

/** The value of an annotation, or of an expression inside one. */
function valueOf(node: Element): unknown {
  const children = childrenOf(node);
  if (typeof node.content === 'string') return constantOf(node.name, node.content);
  if (node.name === 'Collection') return children.map(valueOf);
  if (node.name === 'Record') {
    return Object.fromEntries(children.map((child) => [String(child.attributes.Property), valueOf(child)]));
  }
  const [kind = '', text] = Object.entries(node.attributes).at(-1) ?? [];
  return children[0] ? valueOf(children[0]) : constantOf(kind, String(text));
}

function attributesOf({ name, attributes }: Element): Json {
  const { Name, Type, EntityType, xmlns: _xmlns, Namespace: _namespace, ...others } = attributes;
  const item = COLLECTION.exec(String(Type))?.[1] ?? EntityType;
  return {
    $Kind: KINDS.includes(name) ? name : undefined,
    $Name: name === 'Parameter' ? Name : undefined,
    $Type: item ?? Type,
    $Collection: item === undefined ? undefined : true,
    // In JSON, every flag is false unless it is given.
    ...Object.fromEntries(
      Object.entries(others).map(([key, value]) => [`$${key}`, value === false ? undefined : value]),
    ),
  };
}

/** The name under which a child goes into its parent, and the value there once it is added to `earlier`. */
function entryOf(child: Element, earlier: (key: string) => unknown): [string, unknown] {
  const { Name, Term, Value, Path, Target, Property, ReferencedProperty } = child.attributes;
  const appended = (key: string): [string, unknown] => [key, [earlier(key) ?? [], objectOf(child)].flat()];
  const merged = (from: unknown, to: unknown): [string, unknown] => {
    const key = `$${child.name}`;
    return [key, { ...(earlier(key) as Json | undefined), [String(from)]: to }];
  };
  switch (child.name) {
    case 'Annotation':
      return [`@${String(Term)}`, valueOf(child)];
    case 'Key':
      return ['$Key', childrenOf(child).map(({ attributes }) => attributes.Name)];
    case 'Member':
      return [String(Name), Value];
    case 'Parameter':
      return appended('$Parameter');
    case 'Action':
    case 'Function':
      return appended(String(Name));
    case 'ReturnType':
      return ['$ReturnType', objectOf(child)];
    case 'NavigationPropertyBinding':
      return merged(Path, Target);
    case 'ReferentialConstraint':
      return merged(Property, ReferencedProperty);
    default:
      return [String(Name), objectOf(child)];
  }
}

function objectOf(node: Element): Json {
  const entries = new Map(Object.entries(attributesOf(node)));
  for (const child of childrenOf(node)) entries.set(...entryOf(child, (key) => entries.get(key)));
  return Object.fromEntries(entries);
}

/** The same document in CSDL JSON 4.01, which mirrors the XML form element by element. */
export function printCsdlJson(edmx: Element): string {
  const references = childrenOf(edmx).filter(({ name }) => name === 'edmx:Reference');
  const schemas = childrenOf(edmx)
    .flatMap(childrenOf)
    .filter(({ name }) => name === 'Schema');
  const container = schemas.flatMap(childrenOf).find(({ name }) => name === 'EntityContainer');
  const includesOf = (reference: Element): Json[] =>
    childrenOf(reference).map(({ attributes }) => ({
      $Namespace: attributes.Namespace,
      $Alias: attributes.Alias,
    }));
  return JSON.stringify({
    $Version: edmx.attributes.Version,
    $EntityContainer: qualified(String(container?.attributes.Name)),
    $Reference: Object.fromEntries(
      references.map((each) => [
        String(each.attributes.Uri).replace(/xml$/, 'json'),
        { $Include: includesOf(each) },
      ]),
    ),
    [NAMESPACE]: schemas.map(objectOf)[0],
  });
}
