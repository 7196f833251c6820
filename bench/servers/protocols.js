// A workload, for one server, is `{ request(variables), answer(body) }`, or a sentence on why it has none.
// Answers have one shape: camel-case names, and a list is an array unless it has a count.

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

function post(path, bodyOf = (variables) => variables) {
  return {
    request: (variables) => ({ method: 'POST', path, body: JSON.stringify(bodyOf(variables)) }),
    answer: (body) => {
      const { id, city, country, zipCode } = normalise(body);
      return { id, city, country, zipCode };
    },
  };
}

/** The workloads in OData, for a service whose sets and properties have the names that are given. */
function odata({ employees, companies, bookmarks, addresses, firstName, zipCode, isPublic, companyId }) {
  const person = `id,${firstName},surname`;
  const page = (after, top) => `$filter=id gt ${after}&$orderby=id&$top=${top}`;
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
    insert: post(`/odata/${addresses}`, (input) => ({
      city: input.city,
      country: input.country,
      [zipCode]: input.zipCode,
    })),
  };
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

module.exports = { get, graphql, odata, post };
