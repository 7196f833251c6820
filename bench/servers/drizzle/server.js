const http = require('node:http');
const { buildSchema } = require('drizzle-graphql');
const { relations } = require('drizzle-orm');
const { createYoga } = require('graphql-yoga');
const { HOST, isPostgres, openSqlite, poolOptions, port } = require('../settings');

function postgres() {
  const { Pool } = require('pg');
  const { drizzle } = require('drizzle-orm/node-postgres');
  const { pgTable, integer, serial, text } = require('drizzle-orm/pg-core');
  const schema = tables({ table: pgTable, integer, text, key: () => serial('id').primaryKey() });
  return drizzle(new Pool(poolOptions()), { schema });
}

function sqlite() {
  const { drizzle } = require('drizzle-orm/better-sqlite3');
  const { sqliteTable, integer, text } = require('drizzle-orm/sqlite-core');
  const key = () => integer('id').primaryKey({ autoIncrement: true });
  return drizzle(openSqlite(), { schema: tables({ table: sqliteTable, integer, text, key }) });
}

function tables({ table, integer, text, key }) {
  const companies = table('companies', { id: key(), name: text('name').notNull() });
  const addresses = table('addresses', {
    id: key(),
    city: text('city').notNull(),
    country: text('country').notNull(),
    zipCode: text('zip_code').notNull(),
  });
  const employees = table('employees', {
    id: key(),
    firstName: text('first_name').notNull(),
    surname: text('surname').notNull(),
    email: text('email').notNull(),
    companyId: integer('company_id').notNull(),
    addressId: integer('address_id').notNull(),
  });
  return {
    companies,
    addresses,
    employees,
    companyRelations: relations(companies, ({ many }) => ({ employees: many(employees) })),
    employeeRelations: relations(employees, ({ one }) => ({
      company: one(companies, { fields: [employees.companyId], references: [companies.id] }),
      address: one(addresses, { fields: [employees.addressId], references: [addresses.id] }),
    })),
  };
}

const { schema } = buildSchema(isPostgres ? postgres() : sqlite());
http.createServer(createYoga({ schema, graphiql: false, logging: 'error' })).listen(port, HOST);
