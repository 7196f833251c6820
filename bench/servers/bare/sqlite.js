const { openSqlite } = require('../settings');

// An aggregate keeps the order of the subquery that it reads.
const STATEMENTS = {
  one: `select json_object('id', id, 'firstName', first_name, 'surname', surname, 'email', email)
    from employees where id = ?`,
  list: `select json_group_array(json_object(
      'id', id, 'firstName', first_name, 'surname', surname, 'email', email,
      'company', json_object('id', company_id, 'name', name),
      'address', json_object('id', address_id, 'city', city, 'country', country)))
    from (
      select e.id, first_name, surname, email, company_id, name, address_id, city, country
      from employees e cross join companies c on c.id = company_id cross join addresses a on a.id = address_id
      where e.id > ? order by e.id limit 50)`,
  // Joining the text spares SQLite from parsing each company's array again.
  nested: `select '[' || coalesce(group_concat('{"id":' || id || ',"name":' || json_quote(name) || ',"employees":' || (
      select json_group_array(json_object('id', id, 'firstName', first_name, 'surname', surname))
      from (select id, first_name, surname from employees where company_id = c.id order by surname, id limit 10)
    ) || '}'), '') || ']'
    from (select id, name from companies where id > ? order by id limit 20) c`,
  any: `with found as materialized (select distinct company_id from employees where surname = ?)
    select json_object('totalCount', (select count(*) from found), 'items', (
      select json_group_array(json_object('id', id, 'name', name))
      from (select id, name from companies where id in (select company_id from found order by 1 limit 20) order by id)))`,
  rule: `select json_group_array(json_object('id', id, 'url', url, 'title', title, 'isPublic', json(iif(is_public, 'true', 'false'))))
    from (select id, url, title, is_public from bookmarks where id > ? and (owner_id = ? or is_public) order by id limit 20)`,
  group: `select json_group_array(json_object('companyId', company_id, 'count', count, 'minId', least))
    from (select company_id, count(*) as count, min(id) as least from employees
      where company_id > ? and company_id <= ? group by company_id)`,
  insert: `insert into addresses (city, country, zip_code) values (?, ?, ?)
    returning json_object('id', id, 'city', city, 'country', country, 'zipCode', zip_code)`,
  update: `update bookmarks set title = ?, version = version + 1 where id = ? and owner_id = ?
    returning json_object('id', id, 'title', title)`,
  delete: `delete from addresses where id = ? returning json_object('id', id)`,
  company: 'insert into companies (name) values (?) returning id',
  employees: `insert into employees (first_name, surname, email, address_id, company_id)
    select value ->> 'firstName', value ->> 'surname', value ->> 'email', value ->> 'addressId', ? from jsonb_each(?)
    returning json_object('id', id, 'email', email)`,
  addresses: `insert into addresses (city, country, zip_code)
    select value ->> 'city', value ->> 'country', value ->> 'zipCode' from jsonb_each(?) returning json_object('id', id)`,
};

const database = openSqlite();
database.pragma('mmap_size = 268435456');
const prepared = new Map(
  Object.entries(STATEMENTS).map(([name, sql]) => [name, database.prepare(sql).pluck()]),
);

/** RETURNING cannot aggregate, so these join their rows here. */
const OF_MANY_ROWS = {
  parent: database.transaction(([name, employees]) => {
    const id = prepared.get('company').get(name);
    const hired = prepared.get('employees').all(id, employees);
    return `{"id":${id},"name":${JSON.stringify(name)},"employees":[${hired.join()}]}`;
  }),
  bulk: (values) => `[${prepared.get('addresses').all(values).join()}]`,
};

module.exports = (name, values, done) =>
  done(null, OF_MANY_ROWS[name]?.(values) ?? prepared.get(name).get(values));
