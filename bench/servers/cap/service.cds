using {
  companies as Companies,
  addresses as Addresses,
  employees as Employees,
  bookmarks as Bookmarks
} from './schema';

@path    : '/odata'
@requires: 'any'
service Api {
  @readonly
  entity companies as projection on Companies;

  @readonly
  entity employees as projection on Employees;

  @restrict: [
    { grant: 'READ' },
    { grant: 'CREATE', to: 'staff' }
  ]
  entity addresses as projection on Addresses;

  @restrict: [{ grant: 'READ', where: 'owner_id = $user.number or is_public = true' }]
  entity bookmarks as projection on Bookmarks;
}
