export const PASSWORD = 'correct horse';

const SIGN_IN = '{ token expiresAt user { id username roles { items { name } } } }';
export const LOGIN = `mutation ($username: String!, $password: String!) { login(username: $username, password: $password) ${SIGN_IN} }`;
export const REGISTER = `mutation ($input: RegisterInput!) { register(input: $input) ${SIGN_IN} }`;

/** The code of a GraphQL response's first error, or `OK`. */
export function codeOf({ errors }): string {
  return errors?.[0].extensions.code ?? 'OK';
}
