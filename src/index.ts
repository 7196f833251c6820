export { ApiError } from './errors';
export { resource } from './model/resource-options';
export { SqliteDriver } from './orm/sqlite-driver';
