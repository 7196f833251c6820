export { ApiError } from './errors';
export { resource } from './model/resource-options';
