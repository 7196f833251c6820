import { fieldsOf, type Member, type Operation, type Resource } from '../../model/model';
import { isComparable } from '../../model/scalar-type';
import { element, type Element } from './element';

/** The OASIS vocabularies that the annotations come from, by alias. */
export const VOCABULARIES = ['Core', 'Capabilities', 'Aggregation'];

/** An annotation's value. An object is a record, except for those that name one of CSDL's expressions. */
type Value = string | boolean | Expression | readonly Value[] | { readonly [property: string]: Value };

class Expression {
  constructor(
    readonly kind: 'EnumMember' | 'PropertyPath',
    readonly text: string,
  ) {}
}

function constantOf(value: Value): [kind: string, text: string] | undefined {
  if (value instanceof Expression) return [value.kind, value.text];
  if (typeof value === 'object') return undefined;
  return [typeof value === 'string' ? 'String' : 'Bool', String(value)];
}

function expressionOf(value: Value): Element {
  const constant = constantOf(value);
  if (constant) return element(constant[0], {}, constant[1]);
  if (Array.isArray(value)) return element('Collection', {}, (value as Value[]).map(expressionOf));
  const properties = Object.entries(value as Record<string, Value>);
  return element(
    'Record',
    {},
    properties.map(([name, inner]) => holding('PropertyValue', { Property: name }, inner)),
  );
}

function holding(name: string, attributes: Element['attributes'], value: Value): Element {
  const constant = constantOf(value);
  if (constant) return element(name, { ...attributes, [constant[0]]: constant[1] });
  return element(name, attributes, [expressionOf(value)]);
}

export function annotation(term: string, value: Value): Element {
  return holding('Annotation', { Term: term }, value);
}

export function describe(description: string): Element[] {
  return description === '' ? [] : [annotation('Core.Description', description)];
}

export function memberAnnotations(member: Member, resource: Resource | undefined): Element[] {
  const annotations = describe(member.description);
  if (member.writeOnly)
    annotations.push(annotation('Core.Permissions', new Expression('EnumMember', 'Core.Permission/Write')));
  if (member.kind !== 'field') return annotations;
  if (member.write === false) return [...annotations, annotation('Core.Computed', true)];
  if (resource?.key.includes(member)) annotations.push(annotation('Core.Immutable', true));
  if (member.hasDefault) annotations.push(annotation('Core.ComputedDefaultValue', true));
  return annotations;
}

/** What some caller may do with a set. Rules that depend on the caller cannot be stated here. */
export function setAnnotations(resource: Resource): Element[] {
  const offers = (operation: Operation): boolean =>
    resource.writing !== undefined && resource.rules[operation] !== false;
  const choosesKey = resource.key.every(({ write }) => write !== false);
  const unsortable = fieldsOf(resource)
    .filter(({ type }) => !isComparable(type))
    .map(({ name }) => new Expression('PropertyPath', name));
  return [
    annotation('Capabilities.InsertRestrictions', { Insertable: offers('create') }),
    annotation('Capabilities.UpdateRestrictions', {
      Updatable: offers('update'),
      Upsertable: offers('create') && choosesKey,
    }),
    annotation('Capabilities.DeleteRestrictions', { Deletable: offers('delete') }),
    annotation('Capabilities.SearchRestrictions', { Searchable: resource.searchFields.length > 0 }),
    ...(unsortable.length > 0
      ? [annotation('Capabilities.SortRestrictions', { NonSortableProperties: unsortable })]
      : []),
  ];
}

export function serviceAnnotations(): Element[] {
  const formats = ['minimal', 'full', 'none'].map(
    (level) => `application/json;odata.metadata=${level};IEEE754Compatible=true`,
  );
  return [
    annotation('Core.ODataVersions', '4.0 4.01'),
    annotation('Core.ConventionalIDs', true),
    annotation('Core.DereferenceableIDs', true),
    annotation(
      'Capabilities.ConformanceLevel',
      new Expression('EnumMember', 'Capabilities.ConformanceLevelType/Intermediate'),
    ),
    annotation('Capabilities.SupportedFormats', formats),
    annotation('Capabilities.SupportedMetadataFormats', ['application/xml', 'application/json']),
    annotation('Capabilities.QuerySegmentSupported', true),
    annotation('Capabilities.DeepInsertSupport', { Supported: true, ContentIDSupported: false }),
    annotation('Capabilities.DeepUpdateSupport', { Supported: true, ContentIDSupported: false }),
    annotation('Capabilities.BatchSupport', {
      Supported: true,
      ContinueOnErrorSupported: true,
      ReferencesInRequestBodiesSupported: true,
      ReferencesAcrossChangeSetsSupported: true,
      EtagReferencesSupported: true,
      SupportedFormats: ['multipart/mixed', 'application/json'],
    }),
    annotation('Aggregation.ApplySupportedDefaults', {
      Transformations: ['aggregate', 'groupby', 'filter', 'search', 'compute', 'identity'],
      Rollup: new Expression('EnumMember', 'Aggregation.RollupType/None'),
    }),
  ];
}
