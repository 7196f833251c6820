import {
  type Field,
  inputMembersOf,
  mayBeMissing,
  type Member,
  type Relation,
  relationsOf,
  type Resource,
  type Shape,
} from '../../model/model';
import { firstFree } from '../../model/names';
import type { EnumType, ScalarType } from '../../model/scalar-type';
import type { ComplexType, CustomOperation, Slot, Typed } from '../../operations/operation';
import type { Catalog } from '../catalog';
import { edmTypeOf, isEntitySet, NAMESPACE, qualified, typeNameOf } from '../edm';
import type { Version } from '../http/negotiation';
import {
  describe,
  memberAnnotations,
  serviceAnnotations,
  setAnnotations,
  VOCABULARIES,
  annotation,
} from './annotations';
import { element, type Element } from './element';

type Attributes = Element['attributes'];

const CONTAINER = 'Service';
/** Times keep microseconds. */
const TIME_PRECISION = 6;

/** Builds the schema's types and operations, declaring each type once, where it is first used. */
class SchemaBuilder {
  readonly types = new Map<string, Element | undefined>();

  entityType(resource: Resource): void {
    const key = element(
      'Key',
      {},
      resource.key.map(({ name }) => element('PropertyRef', { Name: name })),
    );
    const hasKey = isEntitySet(resource);
    this.declare(resource.name, () =>
      element(hasKey ? 'EntityType' : 'ComplexType', { Name: resource.name }, [
        ...(hasKey ? [key] : []),
        ...this.members(resource, resource),
        ...describe(resource.description),
      ]),
    );
  }

  /** The unbound form, and the bound one if there is a binding, in which the entity replaces its key. */
  overloads(name: string, operation: CustomOperation): Element[] {
    const { kind, parameters, result, binding, description } = operation;
    const overload = (first: Element[], slots: readonly Slot[]): Element =>
      element(
        kind === 'action' ? 'Action' : 'Function',
        { Name: name, IsBound: first.length > 0 || undefined },
        [
          ...first,
          ...slots.map((slot) => this.parameter(slot, slots)),
          element('ReturnType', this.typed(result)),
          ...describe(description),
        ],
      );
    if (!binding) return [overload([], parameters)];
    const entity = element('Parameter', {
      Name: binding.parameter,
      Type: qualified(binding.resource.name),
      Nullable: false,
    });
    return [
      overload([], parameters),
      overload(
        [entity],
        parameters.filter((slot) => slot.name !== binding.parameter),
      ),
    ];
  }

  /** Only a parameter that no required one follows can be declared optional. */
  private parameter(slot: Slot, all: readonly Slot[]): Element {
    const isOptional = all.slice(all.indexOf(slot)).every(({ optional }) => optional);
    return element('Parameter', { Name: slot.name, ...this.typed(slot) }, [
      ...describe(slot.description),
      ...(isOptional ? [annotation('Core.OptionalParameter', {})] : []),
    ]);
  }

  private declare(name: string, build: () => Element): string {
    if (!this.types.has(name)) {
      // The name is taken first, since a type may lead back to itself.
      this.types.set(name, undefined);
      this.types.set(name, build());
    }
    return qualified(name);
  }

  private members(shape: Shape, resource?: Resource): Element[] {
    return [...inputMembersOf(shape).values()].flatMap((member) => this.member(member, resource));
  }

  private member(member: Member, resource: Resource | undefined): Element[] {
    const annotations = memberAnnotations(member, resource);
    const { name } = member;
    if (member.kind === 'relation') {
      // The target of a write-only relation need not be exposed.
      return isEntitySet(member.target) && !member.writeOnly
        ? [navigationProperty(member, resource, annotations)]
        : [];
    }
    const isKey = resource?.key.includes(member as Field) ?? false;
    // A write-only value is in no answer, which a client takes for null.
    const nullable = (member.nullable || member.writeOnly === true) && !isKey;
    if (member.kind === 'field') {
      return [
        element('Property', { Name: name, ...this.scalar(member.type), Nullable: nullable }, annotations),
      ];
    }
    const { shape } = member;
    const type = this.declare(shape.name, () =>
      element('ComplexType', { Name: shape.name }, this.members(shape)),
    );
    return [element('Property', { Name: name, Type: type, Nullable: nullable }, annotations)];
  }

  private scalar(type: ScalarType): Attributes {
    const { kind, precision, scale, maxLength } = type;
    if (type.enum) this.enumType(type.enum);
    return {
      Type: edmTypeOf(type),
      MaxLength: kind === 'string' || kind === 'binary' ? maxLength : undefined,
      Precision:
        kind === 'datetime' || kind === 'time' ? TIME_PRECISION : kind === 'decimal' ? precision : undefined,
      Scale: kind === 'decimal' ? (scale ?? 'variable') : undefined,
    };
  }

  private enumType({ name, members }: EnumType): void {
    const valued = members.map((member, index) =>
      element('Member', {
        Name: member.name,
        Value: members.every(({ value }) => Number.isInteger(value)) ? member.value : index,
      }),
    );
    this.declare(name, () => element('EnumType', { Name: name }, valued));
  }

  private complexType({ name, properties, description }: ComplexType): string {
    const property = (slot: Slot): Element => {
      const { type } = slot.type.kind === 'list' ? slot.type.item : slot;
      const { Nullable, ...attributes } = this.typed(slot);
      const isEntity = type.kind === 'entity';
      const nullable = isEntity && slot.type.kind === 'list' ? undefined : Nullable;
      return element(
        isEntity ? 'NavigationProperty' : 'Property',
        { Name: slot.name, ...attributes, Nullable: nullable },
        describe(slot.description),
      );
    };
    return this.declare(name, () =>
      element('ComplexType', { Name: name }, [...properties.map(property), ...describe(description)]),
    );
  }

  private typed({ type, nullable }: Typed): Attributes {
    switch (type.kind) {
      case 'scalar':
        return { ...this.scalar(type.type), Nullable: nullable };
      case 'entity':
        return { Type: qualified(type.resource.name), Nullable: nullable };
      case 'complex':
        return { Type: this.complexType(type), Nullable: nullable };
      case 'list': {
        if (type.item.type.kind === 'list') return { Type: typeNameOf(type) };
        return { ...this.typed(type.item), Type: typeNameOf(type) };
      }
    }
  }
}

function navigationProperty(
  relation: Relation,
  resource: Resource | undefined,
  annotations: Element[],
): Element {
  const { name, target, many, link, inverse } = relation;
  const type = qualified(target.name);
  const nullable = !many && mayBeMissing(relation);
  const constraints =
    link.kind === 'direct' && link.owning
      ? link.from.flatMap((field, index) => {
          const referenced = link.to[index];
          const isDeclared =
            resource?.members.has(field.name) && referenced && target.members.has(referenced.name);
          // CSDL 8.5.1: the foreign key must be nullable exactly when the navigation property is.
          return isDeclared && field.nullable === nullable
            ? [
                element('ReferentialConstraint', {
                  Property: field.name,
                  ReferencedProperty: referenced.name,
                }),
              ]
            : [];
        })
      : [];
  const attributes = {
    Name: name,
    Type: many ? `Collection(${type})` : type,
    Nullable: many ? undefined : nullable,
    Partner: resource && isEntitySet(resource) ? inverse : undefined,
  };
  return element('NavigationProperty', attributes, [...constraints, ...annotations]);
}

function entitySet(resource: Resource): Element {
  const bindings = relationsOf(resource)
    .filter(({ target }) => isEntitySet(target))
    .map(({ name, target }) =>
      element('NavigationPropertyBinding', { Path: name, Target: target.pluralName }),
    );
  const attributes = { Name: resource.pluralName, EntityType: qualified(resource.name) };
  return element('EntitySet', attributes, [...bindings, ...setAnnotations(resource)]);
}

/** Rows without a key are offered as the result of a function that takes query options. */
function keylessFunction({ name, pluralName }: Resource): Element {
  const returnType = element('ReturnType', { Type: `Collection(${qualified(name)})`, Nullable: false });
  return element('Function', { Name: pluralName, IsComposable: true }, [returnType]);
}

function functionImport(name: string, isListed: boolean, entitySetName?: string): Element {
  const attributes = {
    Name: name,
    Function: qualified(name),
    EntitySet: entitySetName,
    IncludeInServiceDocument: isListed,
  };
  return element('FunctionImport', attributes);
}

function operationImport(name: string, { kind, result }: CustomOperation): Element {
  const { type } = result.type.kind === 'list' ? result.type.item : result;
  const set = type.kind === 'entity' ? type.resource.pluralName : undefined;
  if (kind === 'function') return functionImport(name, false, set);
  return element('ActionImport', { Name: name, Action: qualified(name), EntitySet: set });
}

/** The service's model in CSDL. It is the same for every caller, as GraphQL's schema is. */
export function buildCsdl(catalog: Catalog, version: Version): Element {
  const resources = [...catalog.resources.values()];
  const operations = [...catalog.operations];
  const keyless = resources.filter((resource) => !isEntitySet(resource));
  const builder = new SchemaBuilder();
  for (const resource of resources) builder.entityType(resource);
  const overloads = operations.flatMap(([name, operation]) => builder.overloads(name, operation));
  const name = firstFree(
    [CONTAINER],
    (candidate) =>
      builder.types.has(candidate) || catalog.operations.has(candidate) || catalog.resources.has(candidate),
  );
  const container = element('EntityContainer', { Name: name }, [
    ...resources.filter(isEntitySet).map(entitySet),
    ...keyless.map(({ pluralName }) => functionImport(pluralName, true)),
    ...operations.map(([imported, operation]) => operationImport(imported, operation)),
    ...serviceAnnotations(),
  ]);
  const schema = element(
    'Schema',
    { xmlns: 'http://docs.oasis-open.org/odata/ns/edm', Namespace: NAMESPACE },
    [
      ...[...builder.types.values()].filter((type) => type !== undefined),
      ...keyless.map(keylessFunction),
      ...overloads,
      container,
      annotation('Core.DefaultNamespace', true),
    ],
  );
  const references = VOCABULARIES.map((alias) => {
    const namespace = `Org.OData.${alias}.V1`;
    const uri = `https://oasis-tcs.github.io/odata-vocabularies/vocabularies/${namespace}.xml`;
    return element('edmx:Reference', { Uri: uri }, [
      element('edmx:Include', { Namespace: namespace, Alias: alias }),
    ]);
  });
  const attributes = { 'xmlns:edmx': 'http://docs.oasis-open.org/odata/ns/edmx', Version: version };
  return element('edmx:Edmx', attributes, [...references, element('edmx:DataServices', {}, [schema])]);
}
