const { Pool } = require('pg');
const { poolOptions } = require('../settings');

// Turning whole rows into JSON is cheaper than json_build_object, which looks up each value's type.
const STATEMENTS = {
  one: `select row_to_json(r) from (select id, first_name as "firstName", surname, email from employees where id = $1) r`,
  list: `select json_agg(r) from (
      select e.id, first_name as "firstName", surname, email, c as company, a as address
      from employees e
      join (select id, name from companies) c on c.id = company_id
      join (select id, city, country from addresses) a on a.id = address_id
      where e.id > $1 order by e.id limit 50) r`,
  nested: `select json_agg(r) from (
      select id, name, array(
        select e from (
          select id, first_name as "firstName", surname from employees
          where company_id = c.id order by surname, id limit 10) e) as employees
      from companies c where id > $1 order by id limit 20) r`,
  any: `with found as materialized (select distinct company_id from employees where surname = $1)
    select row_to_json(r) from (
      select (select count(*) from found) as "totalCount", array(
        select c from (
          select id, name from companies
          where id = any (array(select company_id from found order by 1 limit 20)) order by id) c) as items) r`,
  rule: `select json_agg(r) from (
      select id, url, title, is_public as "isPublic" from bookmarks
      where id > $1 and (owner_id = $2 or is_public) order by id limit 20) r`,
  group: `select json_agg(r) from (
      select company_id as "companyId", count(*), min(id) as "minId" from employees
      where company_id > $1 and company_id <= $2 group by company_id) r`,
  insert: `insert into addresses (city, country, zip_code) values ($1, $2, $3)
    returning json_build_object('id', id, 'city', city, 'country', country, 'zipCode', zip_code)`,
  update: `update bookmarks set title = $1, version = version + 1 where id = $2 and owner_id = $3
    returning json_build_object('id', id, 'title', title)`,
  delete: `delete from addresses where id = $1 returning json_build_object('id', id)`,
  parent: `with company as (insert into companies (name) values ($1) returning id, name),
    hired as (
      insert into employees (first_name, surname, email, address_id, company_id)
      select given.*, company.id
      from company, json_to_recordset($2) given ("firstName" text, surname text, email text, "addressId" integer)
      returning id, email)
    select row_to_json(r) from (select id, name, array(select hired from hired) as employees from company) r`,
  bulk: `with added as (
      insert into addresses (city, country, zip_code)
      select * from json_to_recordset($1) given (city text, country text, "zipCode" text) returning id)
    select json_agg(added) from added`,
};

const asText = (text) => text;

// Each statement is planned once for a connection, and its result is never parsed.
const pool = new Pool({
  ...poolOptions(),
  options: '-c plan_cache_mode=force_generic_plan',
  types: { getTypeParser: () => asText },
});

module.exports = (name, values, done) =>
  pool.query({ name, text: STATEMENTS[name], values, rowMode: 'array' }, (error, result) =>
    done(error, result?.rows[0]?.[0]),
  );
