using {
  companies as Companies,
  addresses as Addresses,
  employees as Employees,
  bookmarks as Bookmarks
} from './schema';

@path    : '/odata'
@requires: 'any'
service Api {
  @restrict: [
    { grant: 'READ' },
    { grant: 'CREATE', to: 'staff' }
  ]
  entity companies as projection on Companies;

  @readonly
  entity employees as projection on Employees;

  @restrict: [
    { grant: 'READ' },
    { grant: ['CREATE', 'DELETE'], to: 'staff' }
  ]
  entity addresses as projection on Addresses;

  @restrict: [
    { grant: 'READ', where: 'owner_id = $user.number or is_public = true' },
    { grant: 'UPDATE', where: 'owner_id = $user.number' }
  ]
  entity bookmarks as projection on Bookmarks;

  type NewAddress { city : String(100); country : String(100); zip_code : String(20); }
  type Added { id : Integer; }

  @requires: 'staff'
  action addAddresses(rows : many NewAddress) returns many Added;
}
