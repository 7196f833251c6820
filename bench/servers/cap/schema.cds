entity companies {
  key id        : Integer;
      name      : String(100);
      employees : Composition of many employees on employees.company = $self;
}

entity addresses {
  key id       : Integer;
      city     : String(100) @mandatory;
      country  : String(100) @mandatory;
      zip_code : String(20) @mandatory;
}

entity employees {
  key id         : Integer;
      first_name : String(100);
      surname    : String(100) @cds.collate: false;
      email      : String(254);
      company    : Association to companies;
      address    : Association to addresses;
}

entity bookmarks {
  key id        : Integer;
      owner_id  : Integer;
      url       : String;
      title     : String;
      is_public : Boolean;
}
