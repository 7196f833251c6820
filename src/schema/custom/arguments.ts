import { validate, type ValidatorOptions } from 'class-validator';
import { coerceInputValue, isRequiredArgument, type GraphQLArgument } from 'graphql';
import type { Issue } from '../../errors';
import { withRoundedNumbers } from '../../http/exact-json';
import { refusal, type Path } from '../../write/issues';
import { isSameOrBase, type Handler, type Storage } from './type-graphql';

export type Arguments = Record<string, unknown>;

/** JSON values as the arguments' types parse them, with defaults. All problems are reported at once. */
export function coerceArguments(
  definitions: readonly GraphQLArgument[],
  given: Readonly<Arguments>,
): Arguments {
  const issues: Issue[] = Object.keys(given)
    .filter((name) => !definitions.some((definition) => definition.name === name))
    .map((name) => ({ path: [name], message: `There is no parameter '${name}'.` }));
  const args: Arguments = {};
  for (const definition of definitions) {
    const { name, type, defaultValue } = definition;
    if (given[name] !== undefined) {
      args[name] = coerceInputValue(withRoundedNumbers(given[name]), type, (path, _value, { message }) => {
        issues.push({ path: [name, ...path], message: `${[name, ...path].join('.')}: ${message}` });
      });
    } else if (isRequiredArgument(definition)) {
      issues.push({ path: [name], message: `${name} is required.` });
    } else if (defaultValue !== undefined) {
      args[name] = defaultValue;
    }
  }
  if (issues.length > 0) throw refusal(issues);
  return args;
}

/** Checks one call's input objects, however deeply nested, by the decorators of their classes. */
class Validation {
  readonly issues: Issue[] = [];

  constructor(private readonly storage: Storage) {}

  /** Gives the value as instances of its classes, which is how a validator expects to find its neighbours. */
  async check(type: unknown, value: unknown, path: Path, options: ValidatorOptions): Promise<unknown> {
    const { inputTypes, argumentTypes } = this.storage;
    const isType = ({ target }: { target: unknown }): boolean => target === type;
    if (value == null || !(inputTypes.some(isType) || argumentTypes.some(isType))) return value;
    if (Array.isArray(value)) {
      const items: unknown[] = [];
      for (const item of value) items.push(await this.check(type, item, [...path, items.length], options));
      return items;
    }
    const instance = new (type as new () => Arguments)();
    for (const { name, getType } of this.fieldsOf(type as object)) {
      const inner = (value as Arguments)[name];
      // Some validators throw on it, and no database can keep it.
      if ([inner].flat().some((text) => typeof text === 'string' && /\p{Surrogate}/u.test(text))) {
        this.issues.push({ path: [...path, name], message: `${name} must not have unpaired surrogates` });
      } else if (inner !== undefined)
        instance[name] = await this.check(getType(), inner, [...path, name], options);
    }
    // An error's `children` have been reported at their own level.
    for (const { property, constraints = {} } of await validate(instance, options)) {
      for (const message of Object.values(constraints))
        this.issues.push({ path: [...path, property], message });
    }
    return instance;
  }

  private fieldsOf(type: object): Storage['fields'] {
    const fields = this.storage.fields.filter(({ target }) => isSameOrBase(target, type));
    return [...new Map(fields.map((field) => [field.name, field])).values()];
  }
}

/** Runs class-validator on a handler's `@Arg` and `@Args` values. TypeGraphQL's own run stops at the first. */
export async function validateArguments(storage: Storage, handler: Handler, args: Arguments): Promise<void> {
  const validation = new Validation(storage);
  for (const parameter of handler.params ?? []) {
    const input = parameter.kind === 'custom' ? parameter.options.arg : parameter;
    if ((input?.kind !== 'arg' && input?.kind !== 'args') || input.validateSettings === false) continue;
    const own = typeof input.validateSettings === 'object' ? input.validateSettings : {};
    const options = { skipMissingProperties: true, forbidUnknownValues: false, ...own };
    if (input.kind === 'args') await validation.check(input.getType(), args, [], options);
    else await validation.check(input.getType(), args[input.name], [input.name], options);
  }
  if (validation.issues.length > 0) throw refusal(validation.issues);
}
