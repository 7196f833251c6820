export { ApiError } from './errors';
export { resource } from './model/resource-options';
export { SqliteDriver } from './orm/sqlite-driver';
export type { Caller, Filter } from './model/filter';
export type { FieldOptions, ResourceDefinition, ResourceOptions, Rule } from './model/resource-options';
export { createDataApi } from './server/data-api';
export type { DataApi } from './server/data-api';
export type { DataApiOptions, PlaygroundTab } from './server/options';
