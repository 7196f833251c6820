const cds = require('@sap/cds');
const { callerOf } = require('../tokens');

module.exports = function authenticate(request, _response, next) {
  const caller = callerOf(request);
  cds.context.user = caller
    ? new cds.User({
        id: String(caller.id),
        roles: caller.isStaff ? ['staff'] : [],
        attr: { number: caller.id },
      })
    : cds.User.anonymous;
  next();
};
