-- PostGraphile's role and rules. The other servers connect as the tables' owner, to whom policies do not apply.
create role visitor login;
grant select on companies, employees, addresses, bookmarks to visitor;
grant insert (city, state, country, zip_code), delete on addresses to visitor;
grant update (title) on bookmarks to visitor;

alter table bookmarks enable row level security;
create policy own_or_public on bookmarks for select
  using (owner_id = (select nullif(current_setting('jwt.claims.user_id', true), '')::int) or is_public);
create policy own on bookmarks for update
  using (owner_id = (select nullif(current_setting('jwt.claims.user_id', true), '')::int));

alter table addresses enable row level security;
create policy anyone on addresses for select using (true);
create policy staff_add on addresses for insert
  with check ((select nullif(current_setting('jwt.claims.is_staff', true), '')::boolean));
create policy staff_delete on addresses for delete
  using ((select nullif(current_setting('jwt.claims.is_staff', true), '')::boolean));

-- It generates no nested or bulk insert, but serves a function as a mutation. PL/pgSQL keeps its statements' plans.
create type new_employee as (first_name text, surname text, email text, address_id integer);
create type new_address as (city text, country text, zip_code text);

-- It checks the caller itself, since policies on these two tables would also be paid for by the reads.
create function add_company(name text, employees new_employee[]) returns companies
language plpgsql security definer as $$
declare
  company companies;
begin
  if current_setting('jwt.claims.is_staff', true) is distinct from 'true' then
    raise insufficient_privilege;
  end if;
  insert into companies (name) values (add_company.name) returning * into company;
  insert into employees (first_name, surname, email, address_id, company_id)
  select given.*, company.id from unnest(add_company.employees) given;
  return company;
end $$;

create function add_addresses(addresses new_address[]) returns integer[]
language plpgsql as $$
declare
  ids integer[];
begin
  with added as (
    insert into addresses (city, country, zip_code) select * from unnest(add_addresses.addresses) returning id
  )
  select array_agg(id) into ids from added;
  return ids;
end $$;
