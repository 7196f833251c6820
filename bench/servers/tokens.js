// The peers' credentials: signed tokens, which cost no database lookup.
const { createSecretKey, randomBytes } = require('node:crypto');
const jwt = require('jsonwebtoken');

const SECRET = process.env.BENCH_SECRET ?? randomBytes(32).toString('hex');

/** Given a string, jsonwebtoken would first try to parse it as a public key, at every request. */
const KEY = createSecretKey(Buffer.from(SECRET));

function signToken({ id, isStaff }) {
  return jwt.sign({ user_id: id, is_staff: isStaff }, KEY, { audience: 'postgraphile' });
}

/** The caller of a request, if it names one. Throws if the token is bad. */
function callerOf({ headers: { authorization } }) {
  if (!authorization) return undefined;
  const claims = jwt.verify(authorization.slice('Bearer '.length), KEY, { algorithms: ['HS256'] });
  return { id: claims.user_id, isStaff: claims.is_staff };
}

module.exports = { KEY, SECRET, callerOf, signToken };
