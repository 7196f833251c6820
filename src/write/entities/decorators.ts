import type * as ClassValidator from 'class-validator';
import type { Entity } from './orm-values';

type Library = typeof ClassValidator;
type Declaration = ReturnType<ClassValidator.MetadataStorage['getTargetValidationMetadatas']>[number];
type Check = (object: object, value: unknown) => boolean;

let library: Library | undefined;

/** Loading class-validator is slow, and unless the app has done so there are no decorators to find. */
function classValidator(): Library | undefined {
  if (!('classValidatorMetadataStorage' in globalThis)) return undefined;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- see above
  return (library ??= require('class-validator') as Library);
}

export async function decoratorErrors(object: object): Promise<ClassValidator.ValidationError[]> {
  return (await classValidator()?.validate(object, { forbidUnknownValues: false })) ?? [];
}

const UNSURE: Check = () => false;

/** A check that is true only where the library would find nothing. It leaves all but plain constraints to the library. */
function checkOf(
  { getMetadataStorage, ValidationTypes }: Library,
  declaration: Declaration,
  targetName: string,
): Check {
  const { type, each, constraintCls, constraints, propertyName: property } = declaration;
  if (type === ValidationTypes.WHITELIST) return () => true;
  if (each || (type !== ValidationTypes.CUSTOM_VALIDATION && type !== ValidationTypes.IS_DEFINED))
    return UNSURE;
  const validators = getMetadataStorage().getTargetValidatorConstraints(constraintCls);
  let isAsync = validators.some((validator) => validator.async);
  return (object, value) =>
    !isAsync &&
    validators.every(({ instance }) => {
      const verdict: unknown = instance.validate(value, { targetName, property, object, value, constraints });
      if (typeof verdict !== 'object' || !verdict) return Boolean(verdict);
      isAsync = true;
      Promise.resolve(verdict).catch(() => undefined);
      return false;
    });
}

function checksOf(validator: Library, type: new () => object): Map<string, Check> {
  const storage = validator.getMetadataStorage();
  const declared = storage.groupByPropertyName(storage.getTargetValidationMetadatas(type, '', false, false));
  const isCondition = (each: Declaration): boolean =>
    each.type === validator.ValidationTypes.CONDITIONAL_VALIDATION;
  return new Map(
    Object.entries(declared).map(([property, all]): [string, Check] => {
      const conditions = all.filter(isCondition).map(({ constraints }) => constraints[0] as Check);
      const checks = all
        .filter((each) => !isCondition(each))
        .map((each) => checkOf(validator, each, type.name));
      const passes: Check = (object, value) =>
        !conditions.every((applies) => applies(object, value)) ||
        checks.every((check) => check(object, value));
      return [property, passes];
    }),
  );
}

const checksByClass = new WeakMap<object, Map<string, Check>>();

/** The library looks through all classes for each object, which takes longer than writing it. This looks once. */
function checksFor(type: object): ReadonlyMap<string, Check> {
  const validator = classValidator();
  if (!validator) return new Map();
  let checks = checksByClass.get(type);
  if (!checks) checksByClass.set(type, (checks = checksOf(validator, type as new () => object)));
  return checks;
}

export function hasDecorators(type: object, property: string): boolean {
  return checksFor(type).has(property);
}

/** Whether the properties that `matters` picks surely pass their decorators. If not, ask {@link decoratorErrors}. */
export function passesDecorators(object: Entity, matters: (property: string) => boolean): boolean {
  for (const [property, passes] of checksFor(object.constructor)) {
    if (matters(property) && !passes(object, object[property])) return false;
  }
  return true;
}

/** As {@link passesDecorators}, for some properties of an entity that is not loaded. False if one asks for another. */
export function passesAlone(type: { readonly prototype: unknown }, changes: Entity): boolean {
  let wantsMore = false as boolean;
  const entity = new Proxy(changes, {
    getPrototypeOf: () => type.prototype as object,
    get(target, name) {
      if (name === 'constructor') return type;
      wantsMore ||= !Object.hasOwn(target, name);
      return target[name as string];
    },
    has: (target, name) => (wantsMore ||= !Object.hasOwn(target, name)) || true,
    ownKeys: (target) => ((wantsMore = true), Reflect.ownKeys(target)),
  });
  try {
    return passesDecorators(entity, (property) => Object.hasOwn(changes, property)) && !wantsMore;
  } catch (error) {
    if (wantsMore) return false;
    throw error;
  }
}
