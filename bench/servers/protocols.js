// A workload, for one server, is `{ request(variables), answer(body) }`, or a sentence on why it has none.
// Answers have one shape: camel-case names, and a list is an array unless it has a count.

const NO_ORM_HOOKS = 'it does not use MikroORM, whose unit of work this measures';

function graphql(document, reshape = (answer) => answer) {
  const query = document.replace(/\s+/g, ' ');
  return {
    request: (variables) => ({
      method: 'POST',
      path: '/graphql',
      body: JSON.stringify({ query, variables }),
    }),
    answer: ({ data }) => reshape(normalise(Object.values(data)[0])),
  };
}

function get(pathOf) {
  return {
    request: (variables) => ({ method: 'GET', path: encodeURI(pathOf(variables)) }),
    answer: normalise,
  };
}

function post(path, bodyOf = (variables) => variables, answer = normalise) {
  return {
    request: (variables) => ({ method: 'POST', path, body: JSON.stringify(bodyOf(variables)) }),
    answer,
  };
}

/** The workloads in OData, for a service whose sets and properties have the names that are given. */
function odata(names) {
  const { employees, companies, bookmarks, addresses, firstName, zipCode, isPublic, companyId } = names;
  const person = `id,${firstName},surname`;
  const page = (after, top) => `$filter=id gt ${after}&$orderby=id&$top=${top}`;
  const address = (input) => ({ city: input.city, country: input.country, [zipCode]: input.zipCode });
  const employee = (input) => ({
    [firstName]: input.firstName,
    surname: input.surname,
    email: input.email,
    [names.addressId]: input.addressId,
  });
  const insert = post(`/odata/${addresses}`, address);
  return {
    one: get(({ id }) => `/odata/${employees}(${id})?$select=${person},email`),
    list: get(
      ({ after }) =>
        `/odata/${employees}?${page(after, 50)}&$select=${person},email` +
        '&$expand=company($select=id,name),address($select=id,city,country)',
    ),
    nested: get(
      ({ after }) =>
        `/odata/${companies}?${page(after, 20)}&$select=id,name` +
        `&$expand=employees($orderby=surname,id;$top=10;$select=${person})`,
    ),
    any: get(
      ({ surname }) =>
        `/odata/${companies}?$filter=employees/any(e:e/surname eq '${surname.replaceAll("'", "''")}')` +
        '&$orderby=id&$top=20&$count=true&$select=id,name',
    ),
    rule: get(({ after }) => `/odata/${bookmarks}?${page(after, 20)}&$select=id,url,title,${isPublic}`),
    group: get(
      ({ after, upTo }) =>
        `/odata/${employees}?$apply=filter(${companyId} gt ${after} and ${companyId} le ${upTo})` +
        `/groupby((${companyId}),aggregate($count as count,id with min as minId))`,
    ),
    insert,
    update: {
      request: ({ id, title }) => ({
        method: 'PATCH',
        path: `/odata/${bookmarks}(${id})?$select=id,title`,
        headers: { prefer: 'return=representation' },
        body: JSON.stringify({ title }),
      }),
      answer: normalise,
    },
    delete: {
      request: ({ id }) => ({ method: 'DELETE', path: `/odata/${addresses}(${id})` }),
      answer: normalise,
    },
    parent: post(`/odata/${companies}?$select=id,name&$expand=employees($select=id,email)`, (input) => ({
      name: input.name,
      employees: input.employees.map(employee),
    })),
    bulk: names.bulkAction
      ? post(`/odata/${names.bulkAction}`, (input) => ({ rows: input.addresses.map(address) }))
      : changeSet(`${addresses}?$select=id`, (input) => input.addresses.map(address)),
    hook: insert,
  };
}

/** One transaction that posts each of the bodies to `url`. */
function changeSet(url, bodiesOf) {
  const part = (body, index) => ({ id: String(index), atomicityGroup: 'all', method: 'post', url, body });
  return post(
    '/odata/$batch',
    (variables) => ({ requests: bodiesOf(variables).map(part) }),
    ({ responses }) => responses.map(({ body }) => normalise(body)),
  );
}

function normalise(value) {
  if (Array.isArray(value)) return value.map(normalise);
  if (value === null || typeof value !== 'object') return value;
  const items = value.items ?? value.nodes ?? value.value;
  if (items) {
    const totalCount = value.totalCount ?? value['@odata.count'] ?? value['@count'];
    return totalCount === undefined ? normalise(items) : { totalCount, items: normalise(items) };
  }
  return Object.fromEntries(
    Object.entries(value)
      .filter(([name]) => !name.includes('@'))
      .map(([name, field]) => [name.replace(/_(.)/g, (_, letter) => letter.toUpperCase()), normalise(field)]),
  );
}

module.exports = { NO_ORM_HOOKS, get, graphql, odata, post };
